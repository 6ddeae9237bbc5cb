import type { Diagnostic, Hint } from '../core/diagnostics.ts';
import { WordferryError } from '../core/errors.ts';
import type { GlossaryFigures } from '../glossary/glossary.ts';
import type { Download } from '../providers/provider.ts';

/** Counts of segments and their characters are summed over the target languages. */
export interface Totals {
  files: number;
  segments: number;
  translated: number;
  failed: number;
  /** Of the translated ones, those that the memory or a duplicate supplied. */
  reused: number;
  /** The source's code points, and their shares. */
  characters: number;
  translatedCharacters: number;
  failedCharacters: number;
  reusedCharacters: number;
}

export interface Spending {
  /** Those that the service answered. */
  requests: number;
  /** As the service bills them. */
  characters: number;
  inputTokens: number;
  outputTokens: number;
  /** An estimate in US dollars. Null if a price is unknown. */
  cost: number | null;
}

export interface ProviderFigures extends Spending {
  readonly provider: string;
  readonly model?: string;
  retries: number;
  throttled: number;
  /** What it translated in this job, by target language. */
  readonly languages: Record<string, { segments: number; characters: number }>;
}

/** What did not have to be bought, in one language. */
export interface Reuse {
  readonly language: string;
  /** Whose translation it was: a provider, `approved` or `glossary`. */
  readonly provider: string;
  characters: number;
}

/** Without `id` the whole file failed; without `language`, in every language. */
export interface Failure {
  readonly file: string;
  readonly id?: string;
  readonly language?: string;
  /** Stable, and listed in `docs/diagnostics.md`. */
  readonly code: string;
  readonly reason: string;
  readonly hint?: Hint;
}

export interface Warning {
  readonly file?: string;
  readonly id?: string;
  readonly language?: string;
  /** Stable, and listed in `docs/diagnostics.md`. */
  readonly code: string;
  readonly message: string;
  readonly hint?: Hint;
}

export interface Report {
  readonly status: 'done' | 'partial' | 'failed';
  /** Why the job stopped early, if it did. */
  readonly error?: string;
  /** The same, as data. */
  readonly stoppedBy?: Diagnostic;
  readonly seconds: number;
  readonly totals: Totals;
  readonly spent: Spending;
  readonly providers: readonly ProviderFigures[];
  readonly reuse: readonly Reuse[];
  /** Source languages that were detected, by file. */
  readonly detected: Readonly<Record<string, string>>;
  readonly outputs: readonly { readonly file: string; readonly language: string; readonly output: string }[];
  readonly glossary?: GlossaryFigures;
  readonly warnings: readonly Warning[];
  readonly failures: readonly Failure[];
}

export interface RequestOutline {
  readonly provider: string;
  readonly languages: readonly string[];
  readonly texts: number;
  /** In the provider's own unit, for all of its languages. */
  readonly size: number;
  /** How near it comes to the tightest limit, from 0 to 1. */
  readonly fill: number;
}

/** What a job would spend. */
export interface Estimate extends Spending {
  /** No plan has fewer requests. */
  readonly lowerBound: number;
  /** The least time that the quotas allow. Null if there is no quota. */
  readonly seconds: number | null;
  readonly totals: Totals;
  readonly providers: readonly ProviderFigures[];
  /** How many requests each provider takes at once, by its name. */
  readonly concurrency: Readonly<Record<string, number>>;
  /** The first thousand requests. */
  readonly outline: readonly RequestOutline[];
  /** The models that the job would fetch first. */
  readonly downloads: readonly Download[];
  readonly detected: Readonly<Record<string, string>>;
  readonly glossary?: GlossaryFigures;
  readonly warnings: readonly Warning[];
  readonly failures: readonly Failure[];
}

/** A job that did not run to its end. What it had translated is in the memory. */
export class JobError extends WordferryError {
  override name = 'JobError';
  readonly report: Report;

  constructor(report: Report, cause: unknown) {
    super(report.stoppedBy?.message ?? report.error, { ...report.stoppedBy, cause }, report.stoppedBy?.place);
    this.report = report;
  }
}
