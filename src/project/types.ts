import type { Estimate, Report } from '../engine/report.ts';
import type { JobOptions, Output, TranslatorOptions } from '../engine/types.ts';
import type { Input } from '../formats/format.ts';
import type { Config } from './config/schema.ts';
import type { SkippedFile } from './listing/source-file.ts';
import type { RemoteFiles } from './storage.ts';
import type { Arrears } from './update/types.ts';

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
}

export interface SyncReport extends Report {
  /** What was up to date already: texts in the files that were looked into, and whole files. */
  readonly kept: { readonly translations: number; readonly files: number };
  /** The files in the input folders that are not translated. */
  readonly skipped: readonly SkippedFile[];
}

export interface SyncEstimate extends Estimate {
  readonly skipped: readonly SkippedFile[];
}

export interface CheckResult {
  readonly ok: boolean;
  readonly outputs: number;
  readonly arrears: readonly Arrears[];
  readonly unreadable: Report['failures'];
}

/** Source files and their translations. Each call looks at the files anew. */
export interface Project {
  /** Brings every output up to date. Like `translateDocuments`, it rejects with a `JobError` if it stops early. */
  sync(options?: SyncOptions): Promise<SyncReport>;
  /** What `sync` would spend. It sends nothing. */
  plan(options?: Pick<SyncOptions, 'force'>): Promise<SyncEstimate>;
  /** Finds what is missing, stale or broken. It sends nothing, and writes nothing. */
  check(): Promise<CheckResult>;
  close(): Promise<void>;
}
