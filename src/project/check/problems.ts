import type { Diagnostic } from '../../core/diagnostics.ts';

/** The warnings that the `strict` setting can make errors. */
export const WARNING_CODES = [
  'term-missing',
  'plural-form-missing',
  'over-length-limit',
  'unreviewed',
  'orphaned-output',
] as const;

/** Something that is wrong with an output. */
export interface Problem extends Diagnostic {
  readonly severity: 'error' | 'warning';
  /** The source file. */
  readonly input: string;
  /** The file that the problem is in, which is the output unless the source cannot be read. */
  readonly file: string;
  readonly line?: number;
  readonly language?: string;
  /** A message's key, or a place in the source. Absent if the problem is the whole file's. */
  readonly key?: string;
}

/** The codes of the problems that a sync mends. */
export const OUT_OF_DATE_CODES: readonly string[] = ['missing', 'stale', 'removed', 'unrecorded'];
