import type { Format, Input, ReadContext, Translation } from '../format.ts';
import { catalogueDocument } from './document.ts';
import { checkEntries } from './limits.ts';

/** One message of a keyed file. `Value` is its translation, in whatever shape that file stores one. */
export interface Entry<Value> {
  /** No other entry of the file has it. */
  readonly key: string;
  /** All that its translation is made from. */
  readonly source: string;
  /**
   * Adds to `kept` what it lacks, or translates anew. This runs once to learn which segments it asks for, and again
   * with the answers, so what it asks for must not depend on them.
   */
  translate(translation: Translation, kept?: Value): Value;
}

/** The translations in an output that was written before. */
export interface EarlierOutput<Value> {
  of(entry: Entry<Value>): Value | undefined;
  /** Its keys that no entry has asked for. */
  unclaimed(): string[];
}

export type Values<Value> = ReadonlyMap<Entry<Value>, Value>;

/** A keyed file, read. */
export interface Catalogue<Value> {
  readonly entries: readonly Entry<Value>[];
  /** The source language, where the file declares it. */
  readonly language?: string;
  /** A bilingual file has this: the translation that stands beside an entry's source, if it is in that language. */
  own?(entry: Entry<Value>, language: string): Value | undefined;
  readOutput(output: Input, language: string): Promise<EarlierOutput<Value>>;
  /** A value's text. It equals the entry's `source` if the value is a mere copy in a monolingual file. */
  textOf(value: Value): string;
  /** An entry without a value is untranslated. */
  write(values: Values<Value>, language: string): Uint8Array;
  /** A file that can hold many languages has this. */
  writeTogether?(languages: ReadonlyMap<string, Values<Value>>): Uint8Array;
}

/** A format whose outputs can be brought up to date key by key. */
export interface KeyedFormat extends Format {
  open(input: Input, context: ReadContext): Promise<Catalogue<unknown>>;
}

export function keyedFormat<Value>(
  read: (input: Input, context: ReadContext) => Promise<Catalogue<Value>>,
): KeyedFormat {
  async function open(input: Input, context: ReadContext): Promise<Catalogue<Value>> {
    const catalogue = await read(input, context);
    checkEntries(catalogue.entries, input.name);
    return catalogue;
  }
  return { open, read: async (input, context) => catalogueDocument(await open(input, context), context) };
}

export function isKeyed(format: Format): format is KeyedFormat {
  return 'open' in format;
}

/** Tells apart keys that a file repeats, by counting them. */
export function keyMaker(): (key: string) => string {
  const seen = new Map<string, number>();
  return (key) => {
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return count === 1 ? key : `${key} (${count})`;
  };
}

/** An earlier output whose values stand under their entries' keys. */
export function earlierOutput<Value>(values: ReadonlyMap<string, Value | undefined>): EarlierOutput<Value> {
  const unclaimed = new Set(values.keys());
  return {
    of({ key }) {
      unclaimed.delete(key);
      return values.get(key);
    },
    unclaimed: () => [...unclaimed],
  };
}
