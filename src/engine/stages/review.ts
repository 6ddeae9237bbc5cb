import type { Diagnostic } from '../../core/diagnostics.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { checkLengthLimit } from '../hints/length-limit.ts';
import type { Job } from '../job/job.ts';
import { findQualityWarnings } from '../quality/warnings.ts';
import { addWarnings, type Unit, unitOf } from '../unit.ts';

/** A dry run has no answers to judge, so it takes one new translation in this many to need a review. */
const ASSUMED_ONE_IN = 10;
const REVIEW_ESTIMATED: Diagnostic = {
  code: 'review-estimated',
  message: `The plan assumes that one new translation in ${ASSUMED_ONE_IN} will have a warning, and be reviewed.`,
};

/**
 * Adds quality warnings to a provider's new translations. In place of a reviewer's answer, it returns the unit that was
 * reviewed, with the better of its two translations. A dry run's answers are no translations, and get no warnings.
 */
export function review(units: readonly Unit[], job: Job): Unit[] {
  return units.map((unit) => {
    if (unit.target && !job.dryRun) {
      addWarnings(unit, findQualityWarnings(unit.text.phrase.content, unit.target, unit.route));
    }
    return unit.reviewOf ? keepBetter(unit.reviewOf, unit, job) : unit;
  });
}

/** Parts the units that are settled from those that the reviewer is to see, for each of which it makes a new unit. */
export function chooseReviews(units: readonly Unit[], job: Job): { settled: Unit[]; reviews: Unit[] } {
  const settled: Unit[] = [];
  const reviews: Unit[] = [];
  for (const unit of units) {
    const route = unit.route.review;
    if (!route || !needsReview(unit, job)) {
      settled.push(unit);
      continue;
    }
    unit.isReviewed = true;
    reviews.push({ ...unitOf(unit.text, route), content: unit.content, reviewOf: unit });
  }
  return { settled, reviews };
}

/** Adds a warning to each translation that is over its own limit. This is not remembered, since duplicates' limits differ. */
export function flagOverlong(units: readonly Unit[], job: Job): readonly Unit[] {
  for (const unit of job.dryRun ? [] : units) addWarnings(unit, lengthWarnings(unit));
  return units;
}

function lengthWarnings({ target, text }: Unit): Diagnostic[] | undefined {
  const warning = target && checkLengthLimit(target, text.maxLength);
  return warning && [warning];
}

/** A finished unit's quality warnings, with that on its length. */
export function warningsOf(unit: Unit): Diagnostic[] {
  return [...(unit.warnings ?? []), ...(lengthWarnings(unit) ?? [])];
}

/** People's translations are never reviewed, and a machine's only once by the same reviewer. */
function needsReview(unit: Unit, { options, dryRun, report }: Job): boolean {
  if (unit.isReviewed || options.buy === false || unit.reviewer === reviewerOf(unit.route.review?.channels[0]))
    return false;
  if (unit.failure) return unit.failure.code === 'unusable-answer';
  if (unit.origin !== 'provider' && unit.origin !== 'memory') return false;
  if (options.reviewAll) return true;
  if (!dryRun || unit.origin === 'memory') return warningsOf(unit).length > 0;
  report.warnOnce(REVIEW_ESTIMATED);
  return dryRun.answers++ % ASSUMED_ONE_IN === 0;
}

function reviewerOf(channel: Channel | undefined): string {
  return [channel?.provider.name, channel?.provider.model].filter(Boolean).join(':');
}

/** The one with fewer warnings is better. Between equals the reviewer's stands, since it has seen both. */
function keepBetter(draft: Unit, revision: Unit, { report }: Job): Unit {
  if (!revision.target) {
    const message = `Some translations could not be reviewed, and stay as they were. ${revision.failure?.message}`;
    report.warnOnce({ code: 'review-failed', message, hint: revision.failure?.hint });
    return draft;
  }
  const { channels } = draft.route;
  // It is remembered again under the provider of the draft, so that a later job finds it even without a reviewer.
  draft.channel ??= channels.find(({ provider }) => provider.name === draft.provider) ?? channels[0];
  draft.reviewer = reviewerOf(revision.route.channels[0]);
  if (draft.target && warningsOf(draft).length < warningsOf(revision).length) return draft;
  const { target, warnings, provider, origin } = revision;
  return Object.assign(draft, { target, warnings, provider, origin, failure: undefined });
}
