import { cached } from '../../core/collections.ts';
import { type Content, plainText } from '../../core/segment.ts';
import { withoutAddresses } from '../../formats/kit/addresses.ts';
import { XML } from '../../providers/kit/markup/dialect.ts';
import type { Example, ProviderText } from '../../providers/provider.ts';
import { placeOf } from '../hints/outline.ts';
import { describePlaceholders, readable } from '../hints/placeholders.ts';
import type { Job } from '../job/job.ts';
import type { Route, SourceText, Unit } from '../unit.ts';
import { warningsOf } from './review.ts';

/** Gives each unit that may go to a language model what a translator would be told. */
export async function enrich(units: readonly Unit[], job: Job): Promise<readonly Unit[]> {
  const byRoute = new Map<Route, Unit[]>();
  for (const unit of units) if (unit.route.readsHints) cached(byRoute, unit.route, () => []).push(unit);
  for (const [route, some] of byRoute) {
    const examples = await examplesFor(some, route, job);
    for (const [at, unit] of some.entries()) unit.hints = { ...hintsFor(unit), examples: examples[at] };
  }
  return units;
}

function hintsFor({ text, route, pieceOf, reviewOf }: Unit): Omit<ProviderText, 'content'> {
  const { note, key, previous } = text.segment;
  const safe = (hint: string | undefined): string | undefined => hint && withoutAddresses(hint);
  const warnings = reviewOf ? warningsOf(reviewOf).map(({ message }) => withoutAddresses(message)) : [];
  return {
    ...placeOf(text),
    note: safe(note),
    key: safe(key),
    before: neighbour(text, -1),
    after: neighbour(text, 1),
    placeholders: describePlaceholders(text),
    previous: pieceOf ? undefined : safe(previous?.[route.target]),
    maxLength: text.maxLength,
    draft: reviewOf?.target && { content: reviewOf.target, warnings },
    inflectTerms: route.matcher?.contextual,
  };
}

function neighbour({ section, index }: SourceText, step: number): string | undefined {
  const text = section.texts[index + step];
  return text && readable(text);
}

/** The job's own examples, else fuzzy matches. A model that is only a fallback is not worth a look-up for every text. */
async function examplesFor(units: readonly Unit[], route: Route, job: Job): Promise<(readonly Example[])[]> {
  const own = job.options.examples;
  if (own) {
    const safe = ({ source, target }: Example): Example => ({
      source: withoutAddresses(source),
      target: withoutAddresses(target),
    });
    return units.map(({ content }) => own(plainText(content), route.target).map(safe));
  }
  const first = route.channels.find(({ provider }) => !provider.problem?.()) ?? route.channels[0];
  if (first?.provider.reads !== 'hints') return [];
  const phrases = units.map(({ text }) => text.phrase.content);
  const matches = await job.memory.fuzzyMatches(phrases, job.project, route);
  return matches.map((entries) =>
    entries.map(({ source, target }) => ({ source: spelt(source), target: spelt(target) })),
  );
}

/** A placeholder is written as it is in the text to translate. */
function spelt(content: Content): string {
  const inlines = content.map((inline) =>
    typeof inline !== 'string' && inline.kind === 'word' ? XML.tag(inline) : inline,
  );
  return withoutAddresses(plainText(inlines));
}
