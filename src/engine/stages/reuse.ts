import type { Diagnostic } from '../../core/diagnostics.ts';
import { type LanguagePair, sameLanguage } from '../../core/language.ts';
import { hasWords, isTerm, plainText } from '../../core/segment.ts';
import { placeKeyOf } from '../../memory/labels.ts';
import { decodeWarnings } from '../../memory/warnings.ts';
import { ADOPTED, APPROVED, labelPhraseKey, type MemoryMatch } from '../../store/memory.ts';
import type { Job } from '../job/job.ts';
import { spellTerms } from '../repair/terms.ts';
import { isStopgap, type Unit } from '../unit.ts';

const NOT_TRANSLATED: Diagnostic = { code: 'not-in-memory', message: 'It has not been translated.' };

/** Finds people's translations for one label or one place. It comes first, since such a unit is no duplicate. */
export async function findCorrections(units: readonly Unit[], job: Job): Promise<readonly Unit[]> {
  const lookups = units.flatMap((unit) => {
    const { hash, labelKey, key, segment, section } = unit.text;
    const place = job.memory.hasPlaceCorrections ? placeKeyOf(section.run.source.name, key, segment.key) : undefined;
    const own = labelKey ?? place;
    return own === undefined ? [] : { unit, hash: labelPhraseKey(hash, own) };
  });
  const known = await job.memory.recall(lookups.map(({ hash }) => hash));
  for (const { unit, hash } of lookups) unit.correction = approvedAmong(known.get(hash) ?? [], unit.route);
  return units;
}

/**
 * Finishes the units that need no provider: from a person's translation, else from the glossary, else from a machine's
 * earlier answer. Terms are marked here, since an answer is reused only if it was made under the same terms.
 */
export async function reuse(units: readonly Unit[], job: Job): Promise<{ found: Unit[]; missing: Unit[] }> {
  const known = await job.memory.recall(units.map(({ text }) => text.hash));
  const found: Unit[] = [];
  const missing: Unit[] = [];
  for (const unit of units) {
    unit.content = unit.route.matcher?.mark(unit.text.phrase.content) ?? unit.content;
    if (!unit.failure) fillIn(unit, known.get(unit.text.hash) ?? [], job);
    (unit.target || unit.failure ? found : missing).push(unit);
  }
  return { found, missing };
}

/** Of units that are about to be sent, finishes and returns those that another job has translated since `reuse`. */
export async function reuseArrivals(units: readonly Unit[], job: Job): Promise<Unit[]> {
  const known = await job.memory.recall(units.map(({ text }) => text.hash));
  return units.filter((unit) => {
    const match = machineMatch(unit, known.get(unit.text.hash) ?? [], job);
    if (match) takeRemembered(unit, match);
    return match;
  });
}

function fillIn(unit: Unit, matches: readonly MemoryMatch[], job: Job): void {
  if (unit.route.channels.length === 0) {
    unit.target = unit.text.phrase.content;
    return;
  }
  const approved = unit.correction ?? approvedAmong(matches, unit.route);
  // A forced job replaces people's edits in a project's files, so it cannot reuse what was learnt from those.
  if (approved && !(job.options.force && approved.provider === ADOPTED)) {
    takeApproved(unit, approved);
  } else if (unit.content !== unit.text.phrase.content && !hasWords(unit.content)) {
    unit.target = spellTerms(unit.content, 'target');
    unit.origin = 'glossary';
  } else {
    const match = machineMatch(unit, matches, job);
    if (match) takeRemembered(unit, match);
    else if (job.options.buy === false) unit.failure = NOT_TRANSLATED;
  }
}

/** A person's translation into the target, else into its language without a region, or the reverse. */
export function approvedAmong(
  matches: readonly MemoryMatch[],
  { source, target }: LanguagePair,
): MemoryMatch | undefined {
  const approved = matches.filter(
    ({ variant, sourceLanguage }) =>
      variant === APPROVED && (!source || !sourceLanguage || sameLanguage(source, sourceLanguage)),
  );
  if (approved.length === 0) return undefined;
  approved.sort(newestFirst);
  const isGeneral = (tag: string): boolean => !new Intl.Locale(tag).region;
  return (
    approved.find(({ targetLanguage }) => targetLanguage === target) ??
    approved.find(({ targetLanguage: tag }) => sameLanguage(tag, target) && (isGeneral(tag) || isGeneral(target)))
  );
}

/** An answer that one of the route's providers would give again. A job that buys nothing takes any provider's. */
function machineMatch(unit: Unit, matches: readonly MemoryMatch[], job: Job): MemoryMatch | undefined {
  const { source, target, channels } = unit.route;
  const candidates = matches.filter(({ targetLanguage }) => targetLanguage === target);
  if (candidates.length === 0) return undefined;
  for (const { provider } of channels.filter((channel) => !isStopgap(channel, unit.route))) {
    for (const variant of job.variants.reusable(unit, provider)) {
      const match = candidates.find(
        (entry) => entry.variant === variant && entry.sourceLanguage === source && entry.createdAt >= job.reusableSince,
      );
      if (match) return match;
    }
  }
  return job.options.buy === false ? candidates.sort(newestFirst)[0] : undefined;
}

function newestFirst(a: MemoryMatch, b: MemoryMatch): number {
  return b.createdAt - a.createdAt;
}

function takeApproved(unit: Unit, { target }: MemoryMatch): void {
  unit.target = target;
  unit.origin = 'approved';
  const [missing] = unit.route.matcher?.missing(unit.content.filter(isTerm), plainText(target)) ?? [];
  if (!missing) return;
  const message = `Its approved translation lacks the glossary's term "${missing.target}".`;
  unit.warnings = [{ code: 'term-missing', message }];
}

function takeRemembered(unit: Unit, { target, provider, warning, reviewer }: MemoryMatch): void {
  unit.target = target;
  unit.origin = 'memory';
  unit.provider = provider;
  unit.warnings = decodeWarnings(warning);
  unit.reviewer = reviewer;
}
