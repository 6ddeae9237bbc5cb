import type { DiagnosticDetails } from '../core/diagnostics.ts';
import type { Content, Segment } from '../core/segment.ts';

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
export interface FormatOptions {
  /** The encoding of text files that do not declare one. Default: detected. */
  readonly encoding?: string;
  /** Keyed files: patterns of the dotted keys to translate, and of those to leave. */
  readonly includeKeys?: readonly string[];
  readonly excludeKeys?: readonly string[];
  /** PO: flag new translations as fuzzy, which keeps them out of use until they are reviewed. Default: true. */
  readonly fuzzy?: boolean;
  /** CSV and TSV: the columns to translate, by name or by number from one. */
  readonly columns?: readonly string[];
  /** CSV and TSV: the separator. Default: detected. */
  readonly delimiter?: string;
  /** CSV and TSV: whether the first row names the columns. Default: detected. */
  readonly header?: boolean;
  /**
   * Markdown: the translated headings that keep their old anchor. `linked`, the default for a lone file, takes those
   * that it links to itself. `all`, the default for several, serves links from other pages too.
   */
  readonly headingAnchors?: 'linked' | 'all' | 'none';
  /** Workbooks: translate the names of sheets too. */
  readonly sheetNames?: boolean;
  /** PDF: the format to write in its place, as an extension without the dot. */
  readonly convertTo?: string;
  /** PDF: paths of fonts for scripts that the built-in ones lack. */
  readonly fonts?: readonly string[];
  /** PDF: a line to print on each page. */
  readonly attribution?: string;
  /** PDF: recognise the text of scanned pages. Default: true. */
  readonly ocr?: boolean;
  /** PDF: cover the words of a page image that lies under visible text. Default: true. */
  readonly removeShadows?: boolean;
  /** PDF: turn and straighten scanned pages in the output. Default: true. */
  readonly correctRotation?: boolean;
}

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
  warn: Warn;
  /** Tells of slow work, such as `progress('pages read', 40, 1000)`. */
  progress(activity: string, done: number, total: number): void;
}

/** A document's segments in one language. */
export interface Translation {
  readonly source: string | undefined;
  readonly target: string;
  /**
   * The segment's content in the target language: each of its codes once, properly nested, in any order.
   * Undefined if it failed or was not asked for.
   */
  of(segment: Segment): Content | undefined;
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

/** How a format is found and, only when it is needed, loaded. */
export interface FormatEntry {
  readonly name: string;
  /** In lower case, without the dot. Each also serves as a name for `--format`. */
  readonly extensions: readonly string[];
  readonly mimeTypes?: readonly string[];
  /** One output can hold every language. */
  readonly multilingual?: boolean;
  load(): Promise<Format>;
}
