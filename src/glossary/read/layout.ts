import type { Detail } from './labels.ts';

/** In a list of what a table's columns hold, stands for a column that is left out. */
export const SKIPPED_COLUMN = '-';

export interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Which cell of a row holds what. */
export interface Layout {
  /** By language tag, `source` or `target`. */
  readonly terms: ReadonlyMap<string, number>;
  readonly details: ReadonlyMap<Detail, number>;
  /** How many rows come before the entries. */
  readonly skip: number;
  /** A row with more cells has a separator that should have been quoted. */
  readonly width: number;
}

/** A table's first rows, and the layout that they were given. It has none if its columns could not be told. */
export interface TableSketch {
  readonly sample: readonly TableRow[];
  layout?: Layout;
}

/** A person's word on a table, which overrules its header. */
export interface ColumnChoice {
  /** How many rows come before the entries. */
  readonly headerRows: number;
  /** For each column: a language tag, `description`, or `-` to leave it out. */
  readonly uses: readonly string[];
}

export function filledCells({ cells }: TableRow): number {
  return cells.filter((cell) => cell.trim() !== '').length;
}

export function chosenLayout({ headerRows, uses }: ColumnChoice): Layout {
  const terms = new Map<string, number>();
  const details = new Map<Detail, number>();
  for (const [at, use] of uses.entries()) {
    if (use === 'description') details.set(use, at);
    else if (use !== SKIPPED_COLUMN) terms.set(use, at);
  }
  return { terms, details, skip: headerRows, width: uses.length };
}
