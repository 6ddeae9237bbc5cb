import { cached, sum } from '../../../core/collections.ts';
import { pairEdits, similarity } from '../../../formats/locale/revise/similar.ts';
import type { Catalogue, EarlierOutput, Entry } from '../../../formats/locale/types.ts';
import { shortFingerprint } from '../../lock/fingerprint.ts';
import type { Author, OutputRecord, TextRecord } from '../../lock/record.ts';
import { guessAuthor, isPlaceholding, looksLikeName } from '../heuristics.ts';

/** Of equal texts that moved together, this many are compared by their keys. */
const MOST_CANDIDATES = 100;
const PLURAL_SUFFIX = /[._](?:zero|one|two|few|many|other)$/;

/** The translation that an output has for an entry. */
export interface HeldValue<Value> {
  readonly value: Value;
  readonly state: 'current' | 'stale' | 'missing';
  readonly author: Author;
  readonly isAuthorGuessed: boolean;
  /** It stands elsewhere than under the entry's key. */
  readonly isMoved?: boolean;
  /** What the lock file says of it. */
  readonly record?: TextRecord;
}

export interface Surroundings<Value> {
  readonly catalogue: Catalogue<Value>;
  readonly output: EarlierOutput<Value>;
  readonly language: string;
  readonly records: readonly OutputRecord[];
  /** The fingerprint of an entry's source as it is now. */
  sourceOf(entry: Entry<Value>): string;
  accepts(key: string): boolean;
}

/** Finds each entry's translation in an output, under its own key or under the one that its source had before. */
export class HeldValues<Value> {
  readonly byEntry = new Map<Entry<Value>, HeldValue<Value>>();
  /** The output's keys that the source has lost, and those that it never had. */
  readonly removedKeys: string[] = [];
  readonly ownKeys = new Set<string>();
  readonly #vacated = new Set<string>();
  readonly #around: Surroundings<Value>;

  constructor(around: Surroundings<Value>) {
    const { catalogue, output } = around;
    const values = catalogue.entries.map((entry) => output.of(entry));
    this.#around = { ...around, records: truestOf(around, values) };
    let isMostlyTranslated: boolean | undefined;
    const keepsNames = (): boolean => (isMostlyTranslated ??= this.#isMostlyTranslated(values));
    for (const [at, entry] of catalogue.entries.entries()) {
      const value = values[at];
      if (value !== undefined) this.byEntry.set(entry, this.#judge(entry, value, keepsNames));
    }
    let sourceKeys: Set<string> | undefined;
    for (const key of output.unclaimed()) {
      sourceKeys ??= new Set(catalogue.entries.map((entry) => entry.key));
      // An output has each plural form under a key of its own.
      const recorded = [key, key.replace(PLURAL_SUFFIX, '')].find(
        (name) => this.recordOf(name) && !sourceKeys?.has(name),
      );
      if (recorded === undefined) this.ownKeys.add(key);
      else if (this.removedKeys.at(-1) !== recorded) this.removedKeys.push(recorded);
    }
    const lacking = catalogue.entries.filter((entry) => this.#lacksKnownValue(entry));
    if (lacking.length === 0) return;
    this.#followMoves(lacking);
    this.#acceptEdits(lacking.filter((entry) => this.byEntry.get(entry)?.state !== 'current'));
  }

  /** Of two records, the one whose fingerprint the text has. If neither does, the one for the source as it is now. */
  recordOf(key: string, target?: string, source?: string): TextRecord | undefined {
    const all = this.#around.records.flatMap(({ keys }) => keys?.get(key) ?? []);
    if (all.length <= 1) return all[0];
    const unedited = all.filter((record) => record.target === target);
    const likely = unedited.length > 0 ? unedited : all;
    return likely.find((record) => record.source === source) ?? likely[0];
  }

  /** Whether the translation under a key now serves another entry. */
  isVacated(key: string): boolean {
    return this.#vacated.has(key);
  }

  /** Who made a text of which the lock file may have a record. */
  authorOf(text: string, record: TextRecord | undefined): Author {
    return record?.target === shortFingerprint(text) ? record.author : guessAuthor(text);
  }

  #judge(entry: Entry<Value>, value: Value, keepsNames: () => boolean): HeldValue<Value> {
    const { catalogue, language, sourceOf } = this.#around;
    const text = catalogue.textOf(value);
    const record = this.recordOf(entry.key, shortFingerprint(text), sourceOf(entry));
    const isCopy = !record && text === entry.source && !(looksLikeName(text) && keepsNames());
    const author = isCopy ? 'untranslated' : this.authorOf(text, record);
    // What a person wrote over a stand-in, or under a new key, is a translation of the source as it is now.
    const isStale = record && record.author !== 'untranslated' && record.source !== sourceOf(entry);
    const state = isPlaceholding(author, language) ? 'missing' : isStale ? 'stale' : 'current';
    return { value, state, author, isAuthorGuessed: !record?.target, record };
  }

  #isMostlyTranslated(values: readonly (Value | undefined)[]): boolean {
    const { entries, textOf } = this.#around.catalogue;
    let lead = 0;
    for (const [at, entry] of entries.entries()) {
      const value = values[at];
      if (value !== undefined && /\p{L}/u.test(entry.source)) lead += textOf(value) === entry.source ? -1 : 1;
    }
    return lead > 0;
  }

  #lacksKnownValue(entry: Entry<Value>): boolean {
    const held = this.byEntry.get(entry);
    return held?.state !== 'current' || !held.record;
  }

  /** A renamed key or a shifted list item has the source's fingerprint that the lock file knows under another key. */
  #followMoves(lacking: readonly Entry<Value>[]): void {
    const { catalogue, output, records, sourceOf } = this.#around;
    const settled = new Set(catalogue.entries.filter((entry) => !this.#lacksKnownValue(entry)).map(({ key }) => key));
    const formerKeys = new Map<string, [string, TextRecord][]>();
    for (const { keys = [] } of records) {
      for (const [key, record] of keys)
        if (!settled.has(key)) cached(formerKeys, record.source, () => []).push([key, record]);
    }
    const candidatesFor = (entry: Entry<Value>): [string, TextRecord][] =>
      (formerKeys.get(sourceOf(entry)) ?? []).filter(([key]) => key !== entry.key).slice(0, MOST_CANDIDATES);

    const followed = this.#followedByHand(lacking, candidatesFor);
    for (const entry of lacking) {
      const held = this.byEntry.get(entry);
      if (held?.state === 'current') continue;
      const candidates = candidatesFor(entry).filter(([key]) => !followed.has(key));
      const moved = this.#valueAmong(entry, candidates);
      if (moved) this.byEntry.set(entry, moved);
      // The old text has been moved by hand, so the one in its place was written for the new source.
      else if (
        held?.state === 'stale' &&
        held.author === 'person' &&
        followed.has(entry.key) &&
        held.record?.target !== shortFingerprint(catalogue.textOf(held.value))
      ) {
        this.byEntry.set(entry, { ...held, state: 'current' });
      } else if (!held) {
        const value = output.retired?.(entry);
        if (value !== undefined)
          this.byEntry.set(entry, { value, state: 'current', author: 'person', isAuthorGuessed: true, isMoved: true });
      }
    }
  }

  /** Settles the entries whose translation a person has moved along with its source, and gives their former keys. */
  #followedByHand(
    lacking: readonly Entry<Value>[],
    candidatesFor: (entry: Entry<Value>) => [string, TextRecord][],
  ): Set<string> {
    const followed = new Set<string>();
    for (const entry of lacking) {
      const held = this.byEntry.get(entry);
      const target = held && shortFingerprint(this.#around.catalogue.textOf(held.value));
      const [key, record] = candidatesFor(entry).find(([, candidate]) => candidate.target === target) ?? [];
      if (!held || key === undefined || !record || isPlaceholding(record.author, this.#around.language)) continue;
      this.byEntry.set(entry, { ...held, state: 'current', author: record.author, isAuthorGuessed: false, record });
      followed.add(key);
      this.#vacated.add(key);
    }
    return followed;
  }

  #valueAmong(entry: Entry<Value>, candidates: readonly [string, TextRecord][]): HeldValue<Value> | undefined {
    const { catalogue, output, language } = this.#around;
    const rank = ([key]: [string, TextRecord]): number => similarity(key, entry.key) - Number(this.#vacated.has(key));
    for (const [key, record] of candidates.length > 1 ? candidates.toSorted((a, b) => rank(b) - rank(a)) : candidates) {
      const value = output.under?.(key, entry);
      if (value === undefined) continue;
      const text = catalogue.textOf(value);
      // After a crash, the key's other record may be the true one.
      if (this.recordOf(key, shortFingerprint(text), record.source)?.source !== record.source) continue;
      const author = this.authorOf(text, record);
      if (isPlaceholding(author, language)) continue;
      this.#vacated.add(key);
      return { value, state: 'current', author, isAuthorGuessed: !record.target, isMoved: true, record };
    }
    return undefined;
  }

  /** Where the source text is the key, as in PO, an edit of it shows as one key removed and a similar one added. */
  #acceptEdits(lacking: readonly Entry<Value>[]): void {
    const { catalogue, output, accepts, language } = this.#around;
    const accepted = lacking.filter(({ key }) => accepts(key));
    const added = accepted.filter(
      ({ key, source }) => !this.recordOf(key) && (source.includes(key) || key.endsWith(source)),
    );
    const predecessors = pairEdits(
      added.map(({ key }) => key),
      this.removedKeys.filter((key) => !this.#vacated.has(key)),
    );
    for (const entry of accepted) {
      const key = predecessors.get(entry.key) ?? entry.key;
      const [record, value] = [this.recordOf(key), output.under?.(key, entry) ?? this.byEntry.get(entry)?.value];
      if (!record || value === undefined || this.#vacated.has(key)) continue;
      const author = this.authorOf(catalogue.textOf(value), record);
      if (isPlaceholding(author, language)) continue;
      const isMoved = !this.byEntry.has(entry);
      this.byEntry.set(entry, { value, state: 'current', author, isAuthorGuessed: !record.target, isMoved, record });
      this.#vacated.add(key);
    }
  }
}

/** Of the records that a crash left, those that the output agrees with most. */
function truestOf<Value>(
  { records, catalogue, output }: Surroundings<Value>,
  values: readonly (Value | undefined)[],
): readonly OutputRecord[] {
  if (records.length <= 1) return records;
  const present = new Map(catalogue.entries.map(({ key }, at) => [key, values[at]]));
  const scores = records.map(({ keys = [] }) =>
    sum(keys, ([key, { target }]) => {
      const value = present.get(key) ?? output.under?.(key);
      return value === undefined ? -1 : Number(shortFingerprint(catalogue.textOf(value)) === target);
    }),
  );
  return records.filter((_, at) => scores[at] === Math.max(...scores));
}
