import { plainText } from '../../core/segment.ts';
import type { Job } from '../job/job.ts';
import type { SourceText, Unit } from '../unit.ts';

/** Gives each unit that may go to a language model what a translator would be told: notes, neighbours and examples. */
export async function enrich(units: readonly Unit[], _job: Job): Promise<readonly Unit[]> {
  for (const unit of units) {
    const { text, route } = unit;
    if (!route.examples) continue;
    unit.hints = {
      note: text.segment.note,
      key: text.segment.key,
      before: neighbour(text, -1),
      after: neighbour(text, 1),
      inflectTerms: route.matcher?.contextual,
      examples: route.examples(plainText(unit.content)),
    };
  }
  return units;
}

function neighbour({ section, index }: SourceText, step: number): string | undefined {
  const text = section.texts[index + step];
  return text && plainText(text.segment.content);
}
