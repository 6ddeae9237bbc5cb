import { cached } from '../../../core/collections.ts';
import type { ReadContext } from '../../../formats/format.ts';
import { rehearsal, type Settled, settler } from '../../../formats/locale/document.ts';
import { keyFilter } from '../../../formats/locale/key-filter.ts';
import type { Catalogue, EarlierOutput, Entry, OutputFault } from '../../../formats/locale/types.ts';
import { fingerprint, shortFingerprint } from '../../lock/fingerprint.ts';
import { isHuman, type OutputContents, type TextRecord } from '../../lock/record.ts';
import type { DisplacedText, MovedTexts, Target, TargetText, TargetUpdate } from '../update.ts';
import { type HeldValue, HeldValues } from './held-values.ts';
import { messagesOf, segmentPairs, segmentsAskedBy } from './segment-pairs.ts';

/** Gives a translation that has left one file in the shape that an entry of another needs. */
export type MovedValue = (entry: Entry<unknown>) => HeldValue<unknown> | undefined;

/** What the outputs of one keyed file share. */
export interface KeyedSource {
  readonly catalogue: Catalogue<unknown>;
  readonly context: ReadContext;
  readonly formatName: string;
  readonly moved: MovedTexts<MovedValue>;
  readonly fingerprints: Map<Entry<unknown>, string>;
  accepts(target: Target, key: string): boolean;
}

/** One keyed output as it stands, judged by what the lock file says of it. */
export class KeyedTarget implements TargetUpdate {
  readonly target: Target;
  readonly output: EarlierOutput<unknown> | undefined;
  readonly #source: KeyedSource;
  readonly #values: HeldValues<unknown> | undefined;
  readonly #held: Map<Entry<unknown>, HeldValue<unknown>>;
  readonly #isInPlace: boolean;
  readonly #wanted: (key: string) => boolean;
  readonly #redone = new Set<string>();
  #entries: Map<string, Entry<unknown>> | undefined;
  #rehearsed: Settled<unknown>[] | undefined;

  constructor(source: KeyedSource, target: Target, output: EarlierOutput<unknown> | undefined, isInPlace: boolean) {
    this.target = target;
    this.output = output;
    this.#source = source;
    this.#isInPlace = isInPlace;
    this.#wanted = keyFilter(source.context.options);
    this.#values =
      output &&
      new HeldValues({
        catalogue: source.catalogue,
        output,
        language: target.language,
        records: target.records,
        sourceOf: (entry) => this.#fingerprintOf(entry),
        accepts: (key) => source.accepts(target, key),
      });
    this.#held = this.#values?.byEntry ?? new Map();
  }

  get ownKeys(): ReadonlySet<string> {
    return this.#values?.ownKeys ?? new Set();
  }

  /** The value that is to stay. A key that the run leaves out keeps even a stale one. */
  kept(entry: Entry<unknown>): unknown {
    const held = this.#held.get(entry);
    const isRedone = held?.author === 'stopgap' || this.#redone.has(entry.key);
    if ((held?.state === 'current' && !isRedone) || (held?.state !== 'missing' && held && !this.#wanted(entry.key)))
      return held.value;
    return this.#ownValue(entry);
  }

  /** The translation of the entry's earlier source, if that has changed. */
  previous(entry: Entry<unknown>): unknown {
    const held = this.#held.get(entry);
    return held?.state === 'stale' && held.author !== 'stopgap' ? held.value : undefined;
  }

  /** Takes over translations whose source came here from another file. */
  takeMovedTexts(): void {
    const { catalogue, moved, formatName } = this.#source;
    for (const entry of moved.isEmpty ? [] : catalogue.entries) {
      if (this.#held.get(entry)?.state === 'current') continue;
      const held = moved.take(`${formatName} ${this.target.language}`, this.#fingerprintOf(entry))?.(entry);
      if (held) this.#held.set(entry, held);
    }
  }

  isOutdated(): boolean {
    const { catalogue, context } = this.#source;
    const { earlier, present } = this.target;
    if (!this.output || earlier !== present || context.force || this.#values?.removedKeys.length) return true;
    return this.#rehearse().some(({ entry, value, outcome }) => {
      const held = this.#held.get(entry);
      // A monolingual file has even the keys that are left out.
      const due = value === undefined ? (catalogue.own ? undefined : entry.source) : catalogue.textOf(value);
      return (
        outcome === 'translated' ||
        held?.isMoved ||
        (due !== undefined && due !== (held && catalogue.textOf(held.value)))
      );
    });
  }

  texts(): TargetText[] {
    const { catalogue } = this.#source;
    const { language } = this.target;
    return this.#rehearse().flatMap(({ entry, outcome }): TargetText[] => {
      const held = this.#held.get(entry);
      if (outcome === 'skipped' || outcome === 'copied') return [];
      const state = !held || held.isMoved ? 'missing' : held.state;
      const messages = (): ReturnType<TargetText['messages']> => (held ? messagesOf(catalogue, entry, held.value) : []);
      const isIncomplete = state === 'current' && outcome === 'translated' && this.kept(entry) !== undefined;
      if (outcome === 'kept' && !/\p{L}/u.test(entry.source)) return [];
      return [
        {
          key: entry.key,
          state,
          author: held?.author,
          isAuthorGuessed: held?.isAuthorGuessed ?? false,
          isIncomplete,
          translation: held && catalogue.textOf(held.value),
          line: () => this.output?.lineOf?.(entry.key),
          segments: () => segmentPairs(this.#segmentsOf(entry), held?.state === 'current' ? messages() : [], language),
          messages,
          fault: () => undefined,
        },
      ];
    });
  }

  displaced(): DisplacedText[] {
    const values = this.#values;
    if (!values) return [];
    const { catalogue } = this.#source;
    const changed = catalogue.entries.filter((entry) => {
      const record = values.recordOf(entry.key);
      const held = this.#held.get(entry);
      const isReplaced = !held || held.state === 'stale' || held.isMoved;
      return isReplaced && this.#wanted(entry.key) && record && record.source !== this.#fingerprintOf(entry);
    });
    return [
      ...changed.flatMap((entry) => this.#displace(entry.key, values, entry)),
      ...values.removedKeys.flatMap((key) => this.#displace(key, values)),
    ];
  }

  faults(): OutputFault[] {
    return this.output?.faults?.() ?? [];
  }

  redo({ key }: TargetText): void {
    this.#redone.add(key);
    this.#rehearsed = undefined;
  }

  creditMachine({ key }: TargetText): void {
    this.#entries ??= new Map(this.#source.catalogue.entries.map((entry) => [entry.key, entry]));
    const entry = this.#entries.get(key) as Entry<unknown>;
    this.#held.set(entry, {
      ...(this.#held.get(entry) as HeldValue<unknown>),
      author: 'machine',
      isAuthorGuessed: false,
    });
  }

  contents(): OutputContents {
    return { keys: this.recordsOf(this.#rehearse()) };
  }

  /** What the lock file is to say once these values are written. */
  recordsOf(settled: readonly Settled<unknown>[]): Map<string, TextRecord> {
    const { catalogue, context } = this.#source;
    const records = new Map<string, TextRecord>();
    for (const { entry, value, outcome, translator = 'machine' } of settled) {
      const held = this.#held.get(entry);
      if (value === undefined && catalogue.own) {
        // Updated in place, a file keeps a translation that nothing replaced.
        if (this.#isInPlace && held?.record) records.set(entry.key, held.record);
        continue;
      }
      const target = shortFingerprint(value === undefined ? entry.source : catalogue.textOf(value));
      const source =
        (outcome === 'skipped' && held?.state === 'stale' && held.record?.source) || this.#fingerprintOf(entry);
      const keepsValue = outcome !== 'translated' || (!context.force && this.kept(entry) !== undefined);
      const author =
        value === undefined || outcome === 'copied'
          ? 'untranslated'
          : keepsValue
            ? (held?.author ?? 'person')
            : translator;
      records.set(entry.key, { source, target, author });
    }
    return records;
  }

  #displace(key: string, values: HeldValues<unknown>, entry?: Entry<unknown>): DisplacedText[] {
    const { catalogue, moved, formatName } = this.#source;
    const { output } = this;
    const value = output?.under?.(key, entry) ?? (entry && output?.of(entry));
    if (values.isVacated(key)) return [];
    const translation = value === undefined ? '' : catalogue.textOf(value);
    const record = values.recordOf(key, shortFingerprint(translation));
    if (!record || (value === undefined && entry)) return [];
    const author = value === undefined ? 'untranslated' : values.authorOf(translation, record);
    const take: MovedValue = (other) => {
      const found = output?.under?.(key, other);
      return found === undefined
        ? undefined
        : { value: found, state: 'current', author, isAuthorGuessed: false, isMoved: true };
    };
    const isWorthMoving = isHuman(author) || author === 'machine';
    const wasMoved = isWorthMoving
      ? moved.offer(`${formatName} ${this.target.language}`, record.source, take)
      : () => false;
    return [{ key, translation, author, segments: entry && this.#segmentsOf(entry), wasMoved }];
  }

  #segmentsOf(entry: Entry<unknown>): ReturnType<typeof segmentsAskedBy> {
    const { catalogue, context } = this.#source;
    const source = context.source ?? catalogue.language;
    return segmentsAskedBy((translation) => entry.translate({ ...translation, source }), this.target.language);
  }

  /** How each entry would be settled, if every segment were answered with its source. */
  #rehearse(): Settled<unknown>[] {
    const { catalogue, context } = this.#source;
    const translation = rehearsal(this.target.language, () => {});
    this.#rehearsed ??= catalogue.entries.map(settler(catalogue, { ...context, force: false }, this, translation));
    return this.#rehearsed;
  }

  /** A translation that a bilingual input holds, unless that input is also the output. */
  #ownValue(entry: Entry<unknown>): unknown {
    return this.#isInPlace ? undefined : this.#source.catalogue.own?.(entry, this.target.language);
  }

  /** The input's own translation is part of the source. */
  #fingerprintOf(entry: Entry<unknown>): string {
    const { catalogue, fingerprints } = this.#source;
    const own = this.#ownValue(entry);
    if (own !== undefined) return fingerprint(`${entry.source}\0${catalogue.textOf(own)}`);
    return cached(fingerprints, entry, () => fingerprint(entry.source));
  }
}
