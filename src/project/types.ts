import type { Estimate, Report } from '../engine/report.ts';
import type { JobOptions, Output, TranslatorOptions } from '../engine/types.ts';
import type { Input } from '../formats/format.ts';
import type { Problem } from './check/problems.ts';
import type { TargetFile } from './check/target-file.ts';
import type { Config } from './config/schema.ts';
import type { ExportOptions, ExportResult, HandoffFormat, ImportOptions, ImportReport } from './handoff/types.ts';
import type { SkippedFile } from './listing/source-file.ts';
import type { RemoteFiles } from './storage.ts';
import type { SegmentPair, TargetText } from './sync/update.ts';

export type {
  ExportOptions,
  ExportResult,
  HandoffFormat,
  ImportOptions,
  ImportReport,
  Problem,
  SegmentPair,
  SkippedFile,
  TargetFile,
  TargetText,
};

/** Those of a translator, such as your own `formats` or `provider`, win over the config file's settings. */
export interface ProjectOptions extends TranslatorOptions {
  /** Settings that win over the config file's, as flags do. Paths in them are relative to the working folder. */
  readonly settings?: Omit<Config, 'files'>;
  /** Paths, globs, URIs or inputs to work on, in place of those that the config file lists. */
  readonly input?: readonly (string | Input)[];
  /** Where the translations of `input` go: a path with variables, or a stream that takes one file in one language. */
  readonly output?: string | (() => Output);
  /** Serves `gs://` and `s3://` URIs. `openBuckets()` makes one. */
  readonly buckets?: RemoteFiles;
  /** Other files that the caller will write, by what they are. A clash with an input or an output is refused. */
  readonly alsoWritten?: Readonly<Record<string, string>>;
}

export interface SyncOptions extends Pick<JobOptions, 'signal' | 'onProgress' | 'onSegment'> {
  /** Translates everything again, over people's edits too. */
  readonly force?: boolean;
  /** Patterns of the keys and the paths whose translations stay, although their source has changed. `*` is all. */
  readonly accept?: readonly string[];
}

/** A person's translation that a sync has overwritten or deleted. */
export interface ReplacedTranslation {
  /** The source file. */
  readonly file: string;
  readonly output: string;
  readonly language: string;
  /** A message's key, or the line that it stood on. */
  readonly key: string;
  /** Its wording. */
  readonly translation: string;
  readonly reason: 'source-changed' | 'source-removed';
}

export interface SyncReport extends Report {
  /** What was up to date already: texts in the files that were looked into, and whole files. */
  readonly kept: { readonly translations: number; readonly files: number };
  readonly replaced: readonly ReplacedTranslation[];
  /** The outputs that were deleted, because their source was removed or renamed. */
  readonly deleted: readonly string[];
  /** The files in the input folders that are not translated. */
  readonly skipped: readonly SkippedFile[];
}

export interface SyncEstimate extends Estimate, Pick<SyncReport, 'kept' | 'skipped'> {}

export interface CheckResult {
  /** No problem is an error. */
  readonly ok: boolean;
  /** How many outputs were looked at. */
  readonly outputs: number;
  readonly problems: readonly Problem[];
}

/** Counts of messages and paragraphs. `translated`, `stale`, `missing` and `broken` add up to `total`. */
export interface LanguageStatus {
  total: number;
  translated: number;
  /** Of the translated ones, those that no person has written or corrected. */
  machine: number;
  stale: number;
  missing: number;
  broken: number;
}

export interface ProjectStatus {
  readonly languages: Readonly<Record<string, LanguageStatus>>;
  /** The sources that cannot be read, and so are not counted. */
  readonly unreadable: readonly Problem[];
}

/** Source files and their translations. Each call looks at the files anew. */
export interface Project {
  /** Brings every output up to date. Like `translateDocuments`, it rejects with a `JobError` if it stops early. */
  sync(options?: SyncOptions): Promise<SyncReport>;
  /** What `sync` would spend. It sends nothing. */
  plan(options?: Pick<SyncOptions, 'force' | 'accept'>): Promise<SyncEstimate>;
  /** Finds what is missing, stale or broken. It sends nothing, and writes nothing. */
  check(): Promise<CheckResult>;
  /** Counts each language's texts by their state. It sends nothing, and writes nothing. */
  status(): Promise<ProjectStatus>;
  /** Each output in each language, with its texts, their translations and who made them. */
  targetFiles(): AsyncIterable<TargetFile>;
  /** The segments and their current translations, as a file for a translator. It sends nothing. */
  export(options?: ExportOptions): Promise<ExportResult>;
  /** Takes a translator's work on an export into the translation memory. The next `sync` writes it. */
  import(input: Input, options?: ImportOptions): Promise<ImportReport>;
  close(): Promise<void>;
}
