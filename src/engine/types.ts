import type { Diagnostic } from '../core/diagnostics.ts';
import type { Quota } from '../core/quota.ts';
import type { Content, Segment, Term } from '../core/segment.ts';
import type { Format, FormatEntry, FormatOptions, Input } from '../formats/format.ts';
import type { Glossary } from '../glossary/glossary.ts';
import type { Correction } from '../memory/approve.ts';
import type {
  DownloadProgress,
  Environment,
  Example,
  Formality,
  Provider,
  ProviderSettings,
} from '../providers/provider.ts';
import type { Store } from '../store/store.ts';
import type { Estimate, Failure, Report, Totals } from './report.ts';

/** A built-in provider by name, one with a model (also as `name:model`), or your own. */
export type ProviderChoice = string | { readonly name: string; readonly model?: string } | Provider;

/** One provider, or several: each takes on what those before it cannot do. */
export type ProviderChain = ProviderChoice | readonly ProviderChoice[];

/** Options of a job, which a translator can also set for all of its jobs. */
export interface JobDefaults {
  /** The text of a style guide, for all target languages or by language. Language models and DeepL follow it. */
  readonly style?: string | Readonly<Record<string, string>>;
  /** For all target languages, or by language. It wins over a provider's own setting. */
  readonly formality?: Formality | Readonly<Record<string, Formality>>;
  /** The most characters that a translation may have: for all texts, or by a pattern of keys such as `button.*`. */
  readonly maxLength?: number | Readonly<Record<string, number>>;
  /** A second provider, which revises the translations that have quality warnings. */
  readonly review?: ProviderChain;
  /** The second provider revises every machine translation. */
  readonly reviewAll?: boolean;
  /** Uses the provider's batch API, at half price and within a day. An `interactive` job never does. */
  readonly batch?: boolean;
}

export interface TranslatorOptions extends JobDefaults {
  /** Default: `WORDFERRY_PROVIDER`, else `local,apertium`. A string may list several, with commas. */
  readonly provider?: ProviderChain;
  /** The model of the first provider. */
  readonly model?: string;
  /** Other providers for some target languages. */
  readonly routes?: Readonly<Record<string, ProviderChain>>;
  /** Settings by provider name. `quota` and `concurrency` may stand there too. */
  readonly providers?: Readonly<Record<string, ProviderSettings>>;
  /** The first provider's quota, such as `2000000/h`. It replaces its tier's. */
  readonly quota?: string | Quota | readonly (string | Quota)[];
  /** @internal On a server, `quota` holds for each other provider too, beside its own. */
  readonly quotaHoldsForAll?: boolean;
  /** Requests in flight for each provider, over all jobs. */
  readonly concurrency?: number;
  /** The wait before the first retry, which doubles from then on. Default: 1000. */
  readonly retryDelayMs?: number;
  /** Formats of your own, which win over the built-in ones. */
  readonly formats?: readonly FormatEntry[];
  /** False neither reads nor keeps translations beyond one job. */
  readonly memory?: boolean;
  /**
   * A stopped job's requests in flight run on after it has ended, and their answers are remembered until the translator
   * closes. By default they are broken off two seconds after the stop.
   * @internal
   */
  readonly keepLateAnswers?: boolean;
  /** The folder of the state. Default: `WORDFERRY_HOME`, else the user's state folder. */
  readonly home?: string;
  /** @internal An open store to use in place of `home`. It stays open when the translator closes. */
  readonly store?: Store;
  /** @internal Asked before a model is downloaded. If true, only those in `providers.local.downloads` may be. */
  restrictsDownloads?(): Promise<boolean>;
  /** Default: `process.env`. */
  readonly env?: Environment;
}

export type FailureMode = 'keep' | 'drop' | 'fail';

export interface JobOptions extends JobDefaults {
  /** Default: detected for each document. */
  readonly from?: string;
  readonly to: string | readonly string[];
  /** One for all target languages, or a choice by language. */
  readonly glossary?: Glossary | Readonly<Record<string, Glossary>>;
  readonly context?: string;
  readonly onFailure?: FailureMode;
  /** False reports a text that is too long for one request, and does not cut it. */
  readonly split?: boolean;
  /** Buys again what the memory holds from a machine. */
  readonly force?: boolean;
  /** @internal False sends nothing. Each text gets the closest that the memory has, from any provider, or fails. */
  readonly buy?: boolean;
  /** In US dollars. A job estimated above it does not start, and none spends more. */
  readonly maxCost?: number;
  readonly formatOptions?: FormatOptions;
  /** Providers for this job, by target language, in place of the translator's. */
  readonly routes?: Readonly<Record<string, ProviderChain>>;
  /** @internal Keeps each tenant's memory apart. */
  readonly project?: string;
  /** @internal On a shared provider, `interactive` requests go ahead of `batch` ones, the default. */
  readonly priority?: 'interactive' | 'batch';
  /** @internal How the server's jobs enter the ledger. */
  readonly accounting?: {
    /** The name of the batch that pays. A batch works out its savings itself. */
    readonly batch?: string;
    /** The texts were counted in an earlier pass, so what is found in the translation memory is no saving. */
    readonly isRepeat?: boolean;
  };
  /** @internal Awaited just before each request leaves. If it rejects, the job stops. */
  readonly beforeRequest?: () => Promise<void>;
  /** Translations to guide a language model, in place of fuzzy matches from the memory. */
  readonly examples?: (text: string, target: string) => readonly Example[];
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called for each segment with words, in each language, before its document is written. */
  readonly onSegment?: (result: SegmentResult) => void;
}

/** Why a job has made no progress with a provider for some seconds. */
export interface Delay {
  /** A diagnostic code, such as `provider-throttled`. */
  readonly code: string;
  readonly message: string;
  /** When it began, in milliseconds since 1970. */
  readonly since: number;
}

export interface Progress {
  readonly totals: Totals;
  /** From 0 to 1. Files not yet read count by their size. */
  readonly fraction: number;
  /** The document that just moved on, and its characters that are settled in that language. */
  readonly document?: {
    readonly file: string;
    readonly language: string;
    readonly done: number;
    readonly total: number;
  };
  /** Slow work beside translation, or why the job waits. */
  readonly activity?: string;
  /** How long the job's next request must wait for a provider's quota or back-off, if it must. */
  readonly quotaWaitMs?: number;
  /** The model that is being downloaded. */
  readonly download?: DownloadProgress;
  /** In every event for as long as it lasts, and there is then an event every five seconds. */
  readonly delay?: Delay;
}

export interface SegmentResult {
  readonly file: string;
  /** In a list of texts, the id of the one that it is part of. */
  readonly textId?: string;
  /** Unique in the file, and the same that `extract` gives. */
  readonly key: string;
  readonly segment: Segment;
  readonly source: string | undefined;
  readonly language: string;
  /** The text as the memory knows it: placeholders are codes, and the edges are trimmed. */
  readonly phrase: Content;
  /** The text behind those codes of `phrase` that were placeholders, by id. A pair's is its opening tag. */
  readonly labels: Readonly<Record<number, string>>;
  /** The translation of `phrase`. Undefined if it failed. */
  readonly answer: Content | undefined;
  /** The same in the segment's own codes, as `merge` takes it. */
  readonly translation: Content | undefined;
  readonly terms: readonly Term[];
  readonly origin: 'provider' | 'memory' | 'approved' | 'glossary' | undefined;
  readonly provider: string | undefined;
  readonly warnings: readonly string[];
  readonly failure: string | undefined;
  /** Its failure, or else its warnings, as data. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Where one translation of one document goes. Nothing is visible until `commit`, which outputs of one name take in turn. */
export interface Output {
  readonly name: string;
  write(chunk: Uint8Array): Promise<void>;
  /** All is written, so that what is held open can be let go while the commit waits. */
  end?(): Promise<void>;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

export interface DocumentJob {
  readonly input: Input;
  /** A name, an extension, a MIME type or a format itself. Default: by the input's extension, else plain text. */
  readonly format?: string | Format;
  /** These replace the job's own. */
  readonly from?: string;
  readonly to?: readonly string[];
  readonly formatOptions?: FormatOptions;
  /** Called with the canonical tag when there is something to write. */
  output(language: string): Output;
  /** Called when the document is published or given up in all its languages. If it rejects, the job stops. */
  onEnd?(results: readonly DocumentResult[]): void | Promise<void>;
}

/** How one document ended in one language. */
export interface DocumentResult {
  readonly language: string;
  /** Its output was committed. */
  readonly written: boolean;
  /** The code points of its segments with words, and of the failed ones among them. */
  readonly characters: number;
  readonly failedCharacters: number;
  readonly failures: readonly Failure[];
  /** The error behind a failure of the whole document. */
  readonly error?: unknown;
}

/** A segment as `extract` gives it, and as `translateSegments` takes it. */
export interface KeyedSegment extends Omit<Segment, 'id' | 'key'> {
  /** Unique in its file. */
  readonly key: string;
  /** Where it is, for people: a message's dotted path, or a place such as `line 12`. Default: its key. */
  readonly place?: string;
  /** A message's own key in a locale file, which hints at its meaning. */
  readonly name?: string;
}

/** One segment in one language. It has a `target` or a `failure`. */
export interface SegmentTranslation {
  readonly key: string;
  readonly language: string;
  /** The segment's content. */
  readonly source: Content;
  /** Its translation, with each of the source's codes once. */
  readonly target?: Content;
  readonly failure?: Diagnostic;
  readonly warnings: readonly Diagnostic[];
  /** Both are undefined for a segment that needed no translation. */
  readonly origin?: SegmentResult['origin'];
  readonly provider?: string;
}

export interface TranslateSegmentsOptions extends Omit<JobOptions, 'formatOptions'> {
  /** What the report gives as the segments' file. Default: `segments`. */
  readonly name?: string;
}

export interface TranslateSegmentsResult {
  /** In the order of the segments, and then of the languages. */
  readonly translations: readonly SegmentTranslation[];
  readonly report: Report;
}

export interface TextJob {
  readonly text: string;
  /** Names it in the report. Default: its index. */
  readonly id?: string;
  /** Replaces the job's target languages. */
  readonly to?: readonly string[];
  readonly note?: string;
}

export interface TranslateTextsOptions extends Omit<JobOptions, 'to'> {
  /** May be left out if each text has its own. */
  readonly to?: JobOptions['to'];
  /** Reads each text as a document of this format, such as `html`. By default a text is one segment. */
  readonly format?: string;
  /** Called as soon as a text is translated into one of its languages, while others may still be under way. */
  readonly onText?: (result: TextResult, language: string) => void;
}

export interface TextResult {
  readonly id: string;
  /** As given or detected. Undefined if it was left to the provider. */
  readonly source: string | undefined;
  /** By canonical tag. A language in which the text failed is absent. */
  readonly translations: Readonly<Record<string, string>>;
}

export interface TranslateTextsResult {
  /** In input order. */
  readonly texts: readonly TextResult[];
  readonly report: Report;
}

export interface TranslateDocumentOptions extends JobOptions {
  readonly format?: string;
}

export interface TranslateDocumentResult {
  /** By canonical tag. */
  readonly outputs: Readonly<Record<string, Uint8Array>>;
  readonly report: Report;
}

export type { Correction };

/**
 * The translate methods reject with a `UsageError` if the job cannot start, and with a `JobError`, which carries the
 * report and the cause, if it stops early, is aborted, or has a failure in `fail` mode.
 */
export interface Translator {
  translateTexts(texts: readonly (string | TextJob)[], options: TranslateTextsOptions): Promise<TranslateTextsResult>;
  /** Also rejects with the `InputError` of a file that cannot be read. */
  translateDocument(
    document: { readonly name: string; readonly bytes: Uint8Array },
    options: TranslateDocumentOptions,
  ): Promise<TranslateDocumentResult>;
  /** Requests span the documents. One that cannot be read or written is reported, and the rest go on. */
  translateDocuments(documents: readonly DocumentJob[], options: JobOptions): Promise<Report>;
  /** Translates what `extract` gave, or segments of your own, for `merge` to write. */
  translateSegments(
    segments: readonly KeyedSegment[],
    options: TranslateSegmentsOptions,
  ): Promise<TranslateSegmentsResult>;
  /** These send nothing. */
  planTexts(texts: readonly (string | TextJob)[], options: TranslateTextsOptions): Promise<Estimate>;
  planDocuments(documents: readonly Omit<DocumentJob, 'output'>[], options: JobOptions): Promise<Estimate>;
  /** The likeliest language, found offline. Undefined if the text gives no clue. */
  detectLanguage(text: string): Promise<{ readonly language: string; readonly confidence: number } | undefined>;
  /** The providers that would serve a target language, or by default, in order. */
  providers(target?: string): Promise<readonly Provider[]>;
  correct(corrections: readonly Correction[]): Promise<void>;
  close(): Promise<void>;
}
