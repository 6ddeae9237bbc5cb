import type { Job } from '../job/job.ts';
import { findQualityWarnings } from '../quality/warnings.ts';
import { addWarnings, type Unit } from '../unit.ts';

/** Adds quality warnings to a provider's new translations. A dry run's answers are no translations, and get none. */
export async function review(units: readonly Unit[], job: Job): Promise<readonly Unit[]> {
  if (job.dryRun) return units;
  for (const unit of units) {
    if (unit.target) addWarnings(unit, findQualityWarnings(unit.text.phrase.content, unit.target, unit.route));
  }
  return units;
}
