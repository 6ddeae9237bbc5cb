import type { Format, Input, ReadContext, Translation } from '../format.ts';
import type { Dialect } from './messages/dialect.ts';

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

/** What would break the program that reads an output. Without a key, it is about the whole file. */
export interface OutputFault {
  readonly key?: string;
  readonly line?: number;
  readonly message: string;
}

/** An output that was written before. A format that lacks the optional members is still updated key by key. */
export interface EarlierOutput<Value> {
  of(entry: Entry<Value>): Value | undefined;
  /** Its keys that no entry has asked for. */
  unclaimed(): string[];
  /** The value under any key, whatever source it was made from, in the shape that `entry` needs. */
  under?(key: string, entry?: Entry<Value>): Value | undefined;
  /** A translation of the entry that the file has set aside, as PO does with `#~`. */
  retired?(entry: Entry<Value>): Value | undefined;
  lineOf?(key: string): number | undefined;
  faults?(): OutputFault[];
  /**
   * This file with the values of a fresh output, in its own order and with its own comments. Of the keys that the
   * fresh output lacks, only `ownKeys` stay.
   */
  revise?(fresh: Uint8Array, ownKeys: ReadonlySet<string>): Uint8Array | Promise<Uint8Array>;
}

/** A translation as the program sees it: without its file's escapes. */
export interface TranslatedMessage {
  /** Several for a plural, whose forms differ from one language to the next. */
  readonly sources: readonly string[];
  /** One for each form. */
  readonly targets: readonly string[];
  readonly dialect?: Dialect;
  /** The file marks it as waiting for a review, and its program does not use it until then. */
  readonly isFuzzy?: boolean;
  /** The file says that it goes through printf or the like, even if it has no placeholder. */
  readonly isFormatString?: boolean;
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
  /** The messages in a value. By default, `source` and `textOf` are taken for one. */
  messagesOf?(entry: Entry<Value>, value: Value): TranslatedMessage[];
  /** An entry without a value is untranslated. */
  write(values: Values<Value>, language: string): Uint8Array;
  /** A file that can hold many languages has this. */
  writeTogether?(languages: ReadonlyMap<string, Values<Value>>): Uint8Array;
}

/** A format whose outputs can be brought up to date key by key. */
export interface KeyedFormat extends Format {
  open(input: Input, context: ReadContext): Promise<Catalogue<unknown>>;
}
