import { setImmediate as nextTurn } from 'node:timers/promises';
import { chunks } from '../core/collections.ts';

/** Where a resource of the server lives. */
export interface Scope {
  readonly project: string;
  readonly location: string;
}

/** Up to `limit` rows, from the one that follows the id `after`. */
export interface Page {
  readonly after: number;
  readonly limit: number;
}

const ROWS_PER_STATEMENT = 1000;

/** Both databases limit the parameters of one statement. */
export async function inChunks<Row>(rows: readonly Row[], insert: (chunk: Row[]) => Promise<unknown>): Promise<void> {
  for (const chunk of chunks(rows, ROWS_PER_STATEMENT)) await insert(chunk);
}

/** Reads a long list a page at a time, so that other work has its turn in between. */
export async function readAll<Row extends { id: number }>(list: (page: Page) => Promise<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for (;;) {
    const page = await list({ after: rows.at(-1)?.id ?? 0, limit: ROWS_PER_STATEMENT });
    rows.push(...page);
    if (page.length < ROWS_PER_STATEMENT) return rows;
    await nextTurn();
  }
}

/**
 * PostgreSQL refuses U+0000, and SQLite's driver ends a text there. Users' texts are stored as JSON, so this meets only
 * names and warnings.
 */
export function withoutNul(value: unknown): unknown {
  return typeof value === 'string' && value.includes('\0') ? value.replaceAll('\0', '\ufffd') : value;
}
