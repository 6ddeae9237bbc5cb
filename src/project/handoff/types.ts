// What a project's `export` and `import` take and give.
import type { Failure, Warning } from '../../engine/report.ts';
import type { CorrectionScope } from '../../memory/corrections.ts';
import type { UnitSelection } from './unit.ts';

/** The kinds of file that go to a translator. */
export type HandoffFormat = 'xliff-1.2' | 'xliff-2.1' | 'xlsx';

export interface ExportOptions {
  /** Default: `xliff-1.2`. */
  readonly format?: HandoffFormat;
  /** Leaves out the segments that a person has approved, or all but those with quality warnings. */
  readonly only?: UnitSelection;
}

export interface ExportResult {
  /** The file for the translator. */
  readonly bytes: Uint8Array;
  /** How many segments it holds, counted once for each language. */
  readonly units: number;
}

export interface ImportOptions {
  /** Default: a correction holds for every equal text, but that of a short label only under its key. */
  readonly scope?: CorrectionScope;
}

export interface ImportReport {
  /** How many units were changed or marked as approved, emptied, and left as they were. */
  readonly approved: number;
  readonly withdrawn: number;
  readonly unchanged: number;
  /** The units that were not taken. */
  readonly refused: readonly Failure[];
  readonly warnings: readonly Warning[];
}
