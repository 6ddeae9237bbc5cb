// What the routes under /api answer. The page is compiled against these.

import type { Quota } from '../../core/quota.ts';
import type { ApiKey, Role } from '../../store/keys.ts';
import type { UsageRow } from '../../store/ledger.ts';
import type { JobState } from '../jobs/records/jobs.ts';

export type { Content, Inline } from '../../core/segment.ts';
export type { Estimate } from '../../engine/report.ts';
export type { ReadingChoices } from '../../glossary/inspect.ts';
export type { EntryPage } from '../jobs/errands/glossary-browsing.ts';
export type { EditOutcome, EntryEdit } from '../jobs/errands/glossary-editing.ts';
export type { GlossaryPreview } from '../jobs/errands/glossary-upload.ts';
export type { Review, ReviewedSegment } from '../jobs/errands/review.ts';
export type { ApiKey, JobState, Role };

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
  readonly limits: { readonly uploadBytes: number; readonly batchTargets: number };
}

export interface Upload {
  readonly id: string;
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
  readonly settled: boolean;
  readonly delivered: boolean;
  /** The first hundred. Without `id`, the whole file failed. */
  readonly failures: readonly { readonly id?: string; readonly reason: string }[];
}

export interface FileView {
  readonly position: number;
  readonly name: string;
  readonly characters?: number;
  readonly outputs: readonly OutputView[];
}

export interface JobDetails extends JobSummary {
  readonly files: readonly FileView[];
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

export interface QuotaBalance extends Quota {
  readonly left: number;
}

export interface KeyView extends ApiKey {
  readonly balances: readonly QuotaBalance[];
}

export type UsageDay = Omit<UsageRow, 'project'>;
