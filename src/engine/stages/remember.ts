import { encodeWarnings } from '../../memory/warnings.ts';
import type { MemoryEntry } from '../../store/memory.ts';
import type { Job } from '../job/job.ts';
import type { Unit } from '../unit.ts';

/** Stores new translations in the translation memory and their bill in the ledger, and resolves when both would survive a crash. */
export async function remember(units: readonly Unit[], job: Job): Promise<readonly Unit[]> {
  const createdAt = Math.max(Date.now(), job.reusableSince);
  const entries: MemoryEntry[] = [];
  for (const unit of units) {
    const { text, route, target, channel } = unit;
    if (!target || !channel) continue;
    entries.push({
      phrase: text.hash,
      project: job.project,
      sourceLanguage: route.source,
      targetLanguage: route.target,
      variant: job.variants.of(unit, channel.provider),
      provider: unit.provider ?? channel.provider.name,
      source: text.phrase.content,
      target,
      warning: encodeWarnings(unit.warnings),
      reviewer: unit.reviewer,
      createdAt,
    });
  }
  await job.memory.remember(entries, job.bill);
  return units;
}
