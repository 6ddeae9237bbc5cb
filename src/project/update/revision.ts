import { cached } from '../../core/collections.ts';
import type { ReadContext } from '../../formats/format.ts';
import type { Catalogue, EarlierOutput, Entry } from '../../formats/locale/catalogue.ts';
import { rehearsal, type Settled, settler } from '../../formats/locale/document.ts';
import { keyFilter } from '../../formats/locale/key-filter.ts';
import { fingerprint } from './lock.ts';

/** Starts the fingerprint of a value that is no translation, but the source standing in for one. */
const STAND_IN = '!';

/** The keys in which an output differs from what it should be. */
export interface Differences {
  readonly missing: readonly string[];
  readonly stale: readonly string[];
  readonly removed: readonly string[];
}

interface Held<Value> {
  readonly value: Value;
  readonly state: 'current' | 'stale' | 'untranslated';
}

/** One keyed output as it stands, judged by what the lock says it was made from. */
export class Revision<Value> {
  readonly #catalogue: Catalogue<Value>;
  readonly #language: string;
  readonly #context: ReadContext;
  readonly #recorded: ReadonlyMap<string, string>;
  readonly #wanted: (key: string) => boolean;
  readonly #held = new Map<Entry<Value>, Held<Value>>();
  readonly #removed: readonly string[];
  readonly #sourcePrints: Map<Entry<Value>, string>;

  constructor(
    catalogue: Catalogue<Value>,
    language: string,
    context: ReadContext,
    /** Shared by the revisions of all languages. */
    sourcePrints: Map<Entry<Value>, string>,
    earlier?: { readonly output: EarlierOutput<Value>; readonly recorded: ReadonlyMap<string, string> | undefined },
  ) {
    this.#catalogue = catalogue;
    this.#language = language;
    this.#context = context;
    this.#sourcePrints = sourcePrints;
    this.#recorded = earlier?.recorded ?? new Map();
    this.#wanted = keyFilter(context.options);
    for (const entry of earlier ? catalogue.entries : []) {
      const value = earlier?.output.of(entry);
      if (value !== undefined) this.#held.set(entry, { value, state: this.#stateOf(entry, value) });
    }
    this.#removed = earlier?.output.unclaimed() ?? [];
  }

  /** How many of the output's translations still hold. */
  get current(): number {
    let count = 0;
    for (const { state } of this.#held.values()) if (state === 'current') count++;
    return count;
  }

  /** The value that is to stay. A key that the job leaves out keeps even a stale one. */
  kept(entry: Entry<Value>): Value | undefined {
    const held = this.#held.get(entry);
    const stays = held?.state === 'current' || (held?.state === 'stale' && !this.#wanted(entry.key));
    return stays ? held.value : this.#catalogue.own?.(entry, this.#language);
  }

  differences(): Differences {
    const { entries, textOf } = this.#catalogue;
    const translation = rehearsal(this.#language, () => {});
    const settle = settler(this.#catalogue, { ...this.#context, force: false }, this, translation);
    const [missing, stale]: [string[], string[]] = [[], []];
    for (const entry of entries) {
      const { value, outcome } = settle(entry);
      const held = this.#held.get(entry);
      // A monolingual file has even the keys that are left out.
      const due = value === undefined ? (this.#catalogue.own ? undefined : entry.source) : textOf(value);
      const differs = outcome === 'translated' || (due !== undefined && due !== (held && textOf(held.value)));
      if (differs) (held?.state === 'stale' ? stale : missing).push(entry.key);
    }
    return { missing, stale, removed: this.#removed };
  }

  /** What the lock is to say once these values are written. */
  fingerprints(settled: readonly Settled<Value>[]): Map<string, string> {
    const prints = new Map<string, string>();
    settled.forEach(({ entry, value, outcome }) => {
      if (value === undefined && this.#catalogue.own) return;
      const staysStale = outcome === 'skipped' && this.#held.get(entry)?.state === 'stale';
      if (value === undefined) prints.set(entry.key, STAND_IN + fingerprint(entry.source));
      else if (outcome === 'copied') prints.set(entry.key, STAND_IN + fingerprint(this.#catalogue.textOf(value)));
      else prints.set(entry.key, (staysStale && this.#recorded.get(entry.key)) || this.#fingerprintOf(entry));
    });
    return prints;
  }

  #stateOf(entry: Entry<Value>, value: Value): Held<Value>['state'] {
    const recorded = this.#recorded.get(entry.key);
    const text = this.#catalogue.textOf(value);
    // What a person put there counts as a translation of the source as it is now.
    if (recorded === undefined) return text === entry.source ? 'untranslated' : 'current';
    if (recorded.startsWith(STAND_IN)) return recorded === STAND_IN + fingerprint(text) ? 'untranslated' : 'current';
    return recorded === this.#fingerprintOf(entry) ? 'current' : 'stale';
  }

  /** A translation that a bilingual input holds is part of the source. */
  #fingerprintOf(entry: Entry<Value>): string {
    const own = this.#catalogue.own?.(entry, this.#language);
    if (own !== undefined) return fingerprint(`${entry.source}\0${this.#catalogue.textOf(own)}`);
    return cached(this.#sourcePrints, entry, () => fingerprint(entry.source));
  }
}
