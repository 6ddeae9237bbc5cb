import type { DiagnosticDetails } from '../core/diagnostics.ts';
import type { Content, GlossedContent, Term } from '../core/segment.ts';

/** The terms of one language pair. */
export interface TermMatcher {
  /**
   * Replaces each match with a `Term`. Every code stays, properly nested; those inside a term move around it.
   * Returns `content` itself when nothing matches.
   */
  mark(content: Content): GlossedContent;
  /** Lets a language model inflect the terms, which are then verified by stem. */
  readonly contextual: boolean;
  /** The terms that a translation lacks, counting repeats. */
  missing(terms: readonly Term[], translation: string): Term[];
}

export interface GlossaryFigures {
  readonly loaded: number;
  readonly matched: number;
  readonly unused: number;
  /** Entries that would have matched if case were ignored. */
  readonly nearMisses: readonly { readonly term: string; readonly found: string; readonly count: number }[];
}

/** One job's use of a glossary, which counts what matched in that job. */
export interface GlossaryUse {
  /**
   * Undefined if there are no terms for the pair. It throws `InputError` if the file cannot serve the pair
   * without a guess, as when the source language is unknown and the file holds several.
   */
  matcher(source: string | undefined, target: string): Promise<TermMatcher | undefined>;
  figures(): GlossaryFigures;
}

/** Loaded once, and shared by any number of jobs. */
export interface Glossary {
  /** `targets` are all of the job's target languages. */
  use(targets: readonly string[], warn: (message: string, details: DiagnosticDetails) => void): GlossaryUse;
}
