import type { DiagnosticDetails } from '../core/diagnostics.ts';
import type { Content, Segment } from '../core/segment.ts';
import type { CSV_OPTIONS } from './csv/options.ts';
import type { BILINGUAL_OPTIONS, KEYED_OPTIONS, PLACEHOLDER_OPTIONS } from './kit/options.ts';
import type { PO_OPTIONS } from './locale/po/options.ts';
import type { MARKDOWN_OPTIONS } from './markdown/options.ts';
import type { WORKBOOK_OPTIONS } from './office/options.ts';
import type { OptionSchema, OptionValues } from './option.ts';
import type { PDF_OPTIONS } from './pdf/options.ts';
import type { XML_OPTIONS } from './xml/options.ts';

/** A file to translate. It may be read more than once. */
export interface Input {
  /** The path or name that messages show. */
  readonly name: string;
  /** In bytes, known before anything is read, so that a limit can be refused quickly. */
  readonly size: number;
  bytes(): Promise<Uint8Array>;
  chunks(): AsyncIterable<Uint8Array>;
}

/** Choices that belong to one format or a few. A format ignores those that are not its own. */
export interface FormatOptions
  extends OptionValues<typeof KEYED_OPTIONS>,
    OptionValues<typeof PLACEHOLDER_OPTIONS>,
    OptionValues<typeof BILINGUAL_OPTIONS>,
    OptionValues<typeof PO_OPTIONS>,
    OptionValues<typeof CSV_OPTIONS>,
    OptionValues<typeof MARKDOWN_OPTIONS>,
    OptionValues<typeof XML_OPTIONS>,
    OptionValues<typeof WORKBOOK_OPTIONS>,
    OptionValues<typeof PDF_OPTIONS> {}

/** Reports a warning, about the segment with that id if one is given. Without details its code is `format-warning`. */
export type Warn = (message: string, id?: string, details?: DiagnosticDetails) => void;

export interface ReadContext {
  /** The source language, if the user gave it. */
  readonly source?: string;
  readonly targets: readonly string[];
  readonly options: FormatOptions;
  /** Translate again what a bilingual file already holds a translation for. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
  /** The job's formats, to which a container hands its parts. */
  readonly formats?: readonly FormatEntry[];
  warn: Warn;
  /** Tells of slow work, such as `progress('pages read', 40, 1000)`. */
  progress(activity: string, done: number, total: number): void;
}

/** `approved` is a person, by way of the translation memory. `stopgap` stood in for a provider that was not at hand. */
export type TranslatorKind = 'machine' | 'approved' | 'pseudo' | 'stopgap';

/** A document's segments in one language. */
export interface Translation {
  readonly source: string | undefined;
  readonly target: string;
  /**
   * The segment's content in the target language: each of its codes once, properly nested, in any order.
   * Undefined if it failed or was not asked for.
   */
  of(segment: Segment): Content | undefined;
  /** Who made that content. */
  translatorOf?(segment: Segment): TranslatorKind;
  warn: Warn;
}

export interface Document {
  /** In reading order. Placeholders, URLs, line breaks and edge spaces may stay in the text: the engine protects them. */
  readonly segments: readonly Segment[];
  /** The source language, where the file reliably declares it. */
  readonly language?: string;
  /** Its pages, slides or sheets, where the file tells. */
  readonly pages?: number;
  /** Whether it has translations beside its segments, and so is worth writing even if all of those fail. */
  holdsTranslations?(language: string): boolean;
  /** Called once for each target language, one call at a time. */
  write(translation: Translation): Uint8Array | Promise<Uint8Array>;
  /** Frees what reading held, however the job ends. */
  close?(): void | Promise<void>;
}

/** Reads bytes into segments and splices translations back in. It throws `InputError` for a file that it cannot use. */
export interface Format {
  /** A streamed format yields its file as several documents, whose outputs are joined in order. */
  read(input: Input, context: ReadContext): Promise<Document> | AsyncIterable<Document>;
}

/** The start of a file, by which its format is told. */
export interface FileSample {
  readonly input: Input;
  /** The first 64 kB as text. Its ASCII is right in any encoding. */
  readonly head: string;
  /** The formats that are known, for a container to judge its members by. */
  readonly formats: readonly FormatEntry[];
}

/** How a format is found and, only when it is needed, loaded. */
export interface FormatEntry {
  readonly name: string;
  /** In lower case, without the dot. Each also serves as a name of the format. */
  readonly extensions: readonly string[];
  readonly mimeTypes?: readonly string[];
  /** One output can hold every language. */
  readonly multilingual?: boolean;
  /** The options that it reads. */
  readonly options?: OptionSchema;
  /** The extension of what it writes, if that is another format than it reads. */
  readonly outputExtension?: string;
  /** Where formats share an extension: whether a file is of this one. A format without this test takes the rest. */
  recognises?(sample: FileSample): boolean;
  /**
   * For a syntax that is also used for code and settings: whether a file that was met in a folder, and not named,
   * is meant for translation.
   */
  holdsMessages?(sample: FileSample): boolean | Promise<boolean>;
  load(): Promise<Format>;
}
