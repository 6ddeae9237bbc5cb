// What the routes under /api answer. The page is compiled against these.

import type { Diagnostic } from '../../core/diagnostics.ts';
import type { Estimate, Failure, Warning } from '../../engine/report.ts';
import type { Delay } from '../../engine/types.ts';
import type { OptionSchema } from '../../formats/option.ts';
import type { QuotaBalance } from '../../store/key-spends.ts';
import type { ApiKey, Role } from '../../store/keys.ts';
import type { UsageRow } from '../../store/ledger.ts';
import type { JobState } from '../jobs/records/jobs.ts';
import type { SecondsRange } from './speed.ts';

export type { Content, Inline } from '../../core/segment.ts';
export type { FormatOption } from '../../formats/option.ts';
export type { ReadingChoices } from '../../glossary/inspect.ts';
export type { EntryPage } from '../jobs/calls/glossary-browsing.ts';
export type { EditOutcome, EntryEdit } from '../jobs/calls/glossary-editing.ts';
export type { GlossaryPreview } from '../jobs/calls/glossary-upload.ts';
export type { ImportOutcome } from '../jobs/calls/review/handoff.ts';
export type { Review, ReviewedSegment } from '../jobs/calls/review/listing.ts';
export type { ReplacementOutcome } from '../jobs/calls/review/replacing.ts';
export type { Suggestions } from '../jobs/calls/review/suggestions.ts';
export type { TextTranslation } from '../jobs/calls/typed-text.ts';
export type { ApiKey, Delay, Estimate, JobState, QuotaBalance, Role };

export interface Session {
  readonly project: string;
  readonly role: Role;
  /** The id of the caller's key. The operator has none. */
  readonly keyId?: string;
  /** Whether the server asks for keys. */
  readonly locked: boolean;
  readonly languages: readonly { readonly tag: string; readonly isSource: boolean }[];
  /** What `model` may be, besides the default. */
  readonly models: readonly string[];
  readonly provider: string;
  readonly extensions: readonly string[];
  /** The options that a caller may set for each format. */
  readonly formats: readonly { readonly extensions: readonly string[]; readonly options: OptionSchema }[];
  readonly limits: { readonly uploadBytes: number; readonly batchFiles: number; readonly batchTargets: number };
}

export interface ProviderOffer {
  /** Undefined for the default. */
  readonly model?: string;
  /** In the order in which they are tried. */
  readonly providers: readonly string[];
  readonly sources: readonly string[];
  readonly targets: readonly string[];
  readonly usesContext: boolean;
  readonly usesFormality: boolean;
  /** Why it cannot translate, such as a missing key. */
  readonly problem?: string;
}

/** It has either `uploads` or `text`. */
export interface Order {
  readonly uploads?: readonly string[];
  readonly text?: string;
  readonly source?: string;
  readonly targets: readonly string[];
  readonly model?: string;
  readonly glossary?: number;
  readonly ignoreCase?: boolean;
  readonly context?: string;
  readonly formality?: 'formal' | 'informal';
  readonly maxCost?: number;
  readonly formatOptions?: Readonly<Record<string, string>>;
  readonly pdfToWord?: boolean;
}

export interface Retry {
  /** Uploads' ids, by the positions of the files that they replace. */
  readonly replacements: Readonly<Record<number, string>>;
  readonly maxCost: number | null;
}

/** Its texts spell their hints for the API. Their `diagnostic` lets the page name its own fields. */
export interface OrderEstimate extends Estimate {
  readonly failures: readonly (Failure & { readonly diagnostic: Diagnostic })[];
  readonly warnings: readonly (Warning & { readonly diagnostic: Diagnostic })[];
  /** At the speed that its providers have had. Null if one of them has not been timed. */
  readonly measuredSeconds: SecondsRange | null;
  /** Of the caller's key. */
  readonly balances: readonly QuotaBalance[];
  /** Why it would not start: a provider that is not set up, the cost cap, or a quota. */
  readonly refusal?: string;
}

export interface Upload {
  readonly id: string;
  /** With its folders. */
  readonly name: string;
  readonly size: number;
}

export interface JobSummary {
  readonly name: string;
  readonly state: JobState;
  readonly error?: string;
  readonly createdAt: number;
  readonly endedAt?: number;
  readonly source?: string;
  readonly targets: readonly string[];
  readonly fileCount: number;
  readonly firstFile: string;
  /** Over all languages. */
  readonly characters: { readonly total: number; readonly translated: number; readonly failed: number };
  /** Outputs that are missing or have failures, once the job has ended. */
  readonly unfinished: number;
  /** To ask for the jobs before this one. */
  readonly cursor: number;
}

export interface OutputView {
  readonly language: string;
  readonly translated: number;
  /** How far it got, also if it was stopped before it could be delivered. */
  readonly reached: number;
  readonly settled: boolean;
  readonly delivered: boolean;
  /** The first hundred. Without `id`, the whole file failed. */
  readonly failures: readonly { readonly id?: string; readonly reason: string }[];
}

export interface FileView {
  readonly position: number;
  readonly name: string;
  readonly characters?: number;
  /** An output is missing, or has failures. */
  readonly unfinished: boolean;
  /** The job no longer waits for those outputs. */
  readonly dropped: boolean;
  readonly outputs: readonly OutputView[];
}

export interface JobDetails extends JobSummary {
  readonly files: readonly FileView[];
  readonly maxCost?: number;
  /** Characters that were bought and reused, and their cost in US dollars, which is null if a price is unknown. */
  readonly spent: { readonly characters: number; readonly reused: number; readonly cost: number | null };
  /** What holds it up, while it runs. */
  readonly delay?: Delay;
  /** Why it ended early, where its files' failures do not say. */
  readonly stoppedBy?: string;
}

export interface GlossaryView {
  readonly id: number;
  /** Its name in Google's API, through which it is deleted. */
  readonly resource: string;
  readonly displayName: string;
  readonly kind: 'pair' | 'set';
  /** Canonical tags. */
  readonly languages: readonly string[];
  readonly entryCount: number;
}

export interface KeyView extends ApiKey {
  readonly balances: readonly QuotaBalance[];
}

export type UsageDay = Omit<UsageRow, 'project'>;
