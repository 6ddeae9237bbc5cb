// A person's translation holds for every equal text, for a short label under its key, or for one place.
import { type Content, sameContent } from '../core/segment.ts';
import { forgetApproved } from '../store/corrections.ts';
import { APPROVED, type MemoryEntry, phraseKey, recall, remember } from '../store/memory.ts';
import type { Store } from '../store/store.ts';
import { labelKeyOf, placeKeyOf } from './labels.ts';

/** A checked translation of one segment's phrase, and where that segment is. */
export interface PhraseCorrection {
  /** Canonical tags. */
  readonly from: string | undefined;
  readonly to: string;
  readonly source: Content;
  readonly target: Content;
  readonly file: string;
  /** As `extract` gives them. */
  readonly key: string;
  readonly name?: string;
}

/** By default a correction holds for every equal text, but that of a short label only under its key. */
export type CorrectionScope = 'place' | 'everywhere';

export interface CorrectionOptions {
  readonly scope?: CorrectionScope;
  /** The tenant whose translation memory it is. */
  readonly project?: string;
}

/** Where equal texts are given different translations, each holds for its place, and the first for all other places. */
export async function storeCorrections(
  store: Store,
  corrections: readonly PhraseCorrection[],
  { scope, project = '' }: CorrectionOptions = {},
): Promise<void> {
  const forPlaces = corrections.map((correction) => entryOf(correction, project, ownKeyOf(correction)));
  const known = await recall(
    store,
    forPlaces.map(({ phrase }) => phrase),
  );
  const general = new Map<string, MemoryEntry>();
  const entries = forPlaces.filter((own, at) => {
    const correction = corrections[at] as PhraseCorrection;
    const isLabel = labelKeyOf(correction.source, correction.name) !== undefined;
    if (scope === 'place' || (isLabel && scope !== 'everywhere')) return true;
    const entry = entryOf(correction, project, undefined);
    const first = general.get(`${entry.phrase} ${entry.targetLanguage}`);
    if (!first) general.set(`${entry.phrase} ${entry.targetLanguage}`, entry);
    // An earlier correction of this place would hide the new one.
    const isHidden = known.get(own.phrase)?.some(({ targetLanguage }) => targetLanguage === own.targetLanguage);
    return isHidden || (first && !sameContent(first.target, own.target));
  });
  await remember(store, [...general.values(), ...entries]);
}

/** Removes the person's translation that holds at each place: its own if it has one, else that of all equal texts. */
export async function withdrawCorrections(
  store: Store,
  places: readonly Omit<PhraseCorrection, 'target'>[],
  { project = '' }: Pick<CorrectionOptions, 'project'> = {},
): Promise<number> {
  let removed = 0;
  for (const place of places) {
    const own = await forgetApproved(store, phraseKey(project, place.source, ownKeyOf(place)), place.to);
    removed += own || (await forgetApproved(store, phraseKey(project, place.source), place.to));
  }
  return removed;
}

function ownKeyOf({ source, file, key, name }: Omit<PhraseCorrection, 'target'>): string {
  return labelKeyOf(source, name) ?? placeKeyOf(file, key, name);
}

function entryOf(
  { from, to, source, target }: PhraseCorrection,
  project: string,
  labelKey: string | undefined,
): MemoryEntry {
  return {
    phrase: phraseKey(project, source, labelKey),
    labelKey,
    project,
    source,
    target,
    sourceLanguage: from,
    targetLanguage: to,
    variant: APPROVED,
    provider: 'approved',
    warning: undefined,
    createdAt: Date.now(),
  };
}
