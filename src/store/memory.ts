import {
  CompiledQuery,
  type Expression,
  type ExpressionBuilder,
  type Kysely,
  type Selectable,
  type SqlBool,
  sql,
} from 'kysely';
import { cached, chunks } from '../core/collections.ts';
import { shortHash } from '../core/hash.ts';
import { type Content, signature } from '../core/segment.ts';
import { addToLedger, type LedgerEntry } from './ledger.ts';
import type { Schema } from './schema.ts';
import type { Store } from './store.ts';
import { repeating } from './store-error.ts';
import { transaction } from './transaction.ts';

/** The `variant` of a person's translation. */
export const APPROVED = '';

export interface Recollection {
  readonly sourceLanguage: string | undefined;
  readonly targetLanguage: string;
  /** A hash of all else that shaped a machine's answer, or `APPROVED`. */
  readonly variant: string;
  readonly provider: string;
  readonly target: Content;
  readonly warning: string | undefined;
  readonly createdAt: number;
}

export interface MemoryEntry extends Recollection {
  /** The `phraseKey` of the project and the source. */
  readonly phrase: string;
  readonly project: string;
  readonly source: Content;
}

export interface MemoryFilter {
  readonly project?: string;
  readonly targetLanguage?: string;
  readonly provider?: string;
  readonly approved?: boolean;
  /** Found in the source or the translation, in any case. */
  readonly text?: string;
}

export interface MemoryFigure {
  readonly sourceLanguage: string;
  readonly targetLanguage: string;
  readonly provider: string;
  readonly translations: number;
  readonly characters: number;
}

const ROWS_A_STATEMENT = 500;
const ROWS_AN_UPSERT = 50;

export function phraseKey(project: string, content: Content): string {
  return shortHash(`${project}\0${signature(content)}`);
}

/** Everything known of each phrase, in every language. */
export async function recall(store: Store, phrases: readonly string[]): Promise<Map<string, Recollection[]>> {
  const found = new Map<string, Recollection[]>();
  for (const some of chunks(phrases, ROWS_A_STATEMENT)) {
    const rows = await store.db
      .selectFrom('translations')
      .select([
        'phrase',
        'source_language',
        'target_language',
        'variant',
        'provider',
        'target',
        'warning',
        'created_at',
      ])
      .where('phrase', 'in', some)
      .execute();
    for (const row of rows) cached(found, row.phrase, () => []).push(recollectionOf(row));
  }
  return found;
}

/** Of entries with the same key, the last one stands. The `bill` for them enters the ledger in the same transaction. */
export async function remember(
  store: Store,
  entries: readonly MemoryEntry[],
  bill: readonly LedgerEntry[] = [],
): Promise<void> {
  const rows = store.dialect === 'postgres' ? inKeyOrder(entries) : entries;
  const write = async (db: Kysely<Schema>): Promise<void> => {
    for (const some of chunks(rows, ROWS_AN_UPSERT)) {
      // Building the statement costs more than running it, and its text depends only on the count of rows.
      const statement = cached(upserts, `${store.dialect} ${some.length}`, () => upsertOf(store.dialect, some.length));
      await db.executeQuery({ ...statement, parameters: parametersOf(some) });
    }
    await addToLedger(db, bill);
  };
  await repeating(() =>
    rows.length > ROWS_AN_UPSERT || bill.length > 0 ? transaction(store, write) : write(store.db),
  );
}

/** PostgreSQL refuses a key twice in one statement, and deadlocks two writers that take rows in different orders. */
function inKeyOrder(entries: readonly MemoryEntry[]): MemoryEntry[] {
  const byKey = new Map(
    entries.map((entry) => [`${entry.phrase} ${entry.targetLanguage} ${entry.sourceLanguage} ${entry.variant}`, entry]),
  );
  return [...byKey.keys()].sort().map((key) => byKey.get(key) as MemoryEntry);
}

const upserts = new Map<string, CompiledQuery>();

function upsertOf(dialect: Store['dialect'], rows: number): CompiledQuery {
  const row = (at: number): string =>
    `(${COLUMNS.map((_, column) => (dialect === 'sqlite' ? '?' : `$${at * COLUMNS.length + column + 1}`))})`;
  // "Or fail" spares SQLite a journal for undoing half a statement, and half of this one does no harm.
  return CompiledQuery.raw(`insert ${dialect === 'sqlite' ? 'or fail' : ''} into translations (${COLUMNS})
    values ${Array.from({ length: rows }, (_, at) => row(at))}
    on conflict (phrase, target_language, source_language, variant) do update set
      provider = excluded.provider, target = excluded.target, warning = excluded.warning, created_at = excluded.created_at`);
}

const COLUMNS: readonly (keyof Row)[] = [
  'phrase',
  'project',
  'source_language',
  'target_language',
  'variant',
  'provider',
  'source',
  'target',
  'warning',
  'created_at',
];

/** Row after row, in the order of `COLUMNS`. */
function parametersOf(entries: readonly MemoryEntry[]): unknown[] {
  const parameters: unknown[] = [];
  for (const entry of entries) {
    parameters.push(entry.phrase, entry.project, entry.sourceLanguage ?? '', entry.targetLanguage, entry.variant);
    parameters.push(entry.provider, encode(entry.source), encode(entry.target), entry.warning ?? null, entry.createdAt);
  }
  return parameters;
}

/** Newest first, a page at a time. */
export async function* browse(store: Store, filter: MemoryFilter): AsyncGenerator<MemoryEntry> {
  let before = Number.MAX_SAFE_INTEGER;
  const wanted = filter.text?.toLowerCase();
  for (;;) {
    const rows = await store.db
      .selectFrom('translations')
      .selectAll()
      .where(matching(filter))
      .where('id', '<', before)
      .orderBy('id', 'desc')
      .limit(2000)
      .execute();
    if (rows.length === 0) return;
    for (const row of rows) {
      before = row.id;
      // SQLite folds the case of ASCII letters only.
      if (wanted && !row.source.toLowerCase().includes(wanted) && !row.target.toLowerCase().includes(wanted)) continue;
      yield { ...recollectionOf(row), phrase: row.phrase, project: row.project, source: decode(row.source) };
    }
  }
}

export async function memoryFigures(store: Store, filter: Omit<MemoryFilter, 'text'>): Promise<MemoryFigure[]> {
  return store.db
    .selectFrom('translations')
    .select(['source_language as sourceLanguage', 'target_language as targetLanguage', 'provider'])
    .select([sql<number>`count(*)`.as('translations'), sql<number>`sum(length(source))`.as('characters')])
    .where(matching(filter))
    .groupBy(['source_language', 'target_language', 'provider'])
    .orderBy('source_language')
    .orderBy('target_language')
    .orderBy('provider')
    .execute();
}

/** Returns how many translations were removed. */
export async function forget(store: Store, filter: Omit<MemoryFilter, 'text'>): Promise<number> {
  const { numDeletedRows } = await store.db
    .deleteFrom('translations')
    .where(matching(filter))
    .executeTakeFirstOrThrow();
  return Number(numDeletedRows);
}

function matching({ project, targetLanguage, provider, approved }: MemoryFilter) {
  return (where: ExpressionBuilder<Schema, 'translations'>): Expression<SqlBool> => {
    const equal = where.and({ project, target_language: targetLanguage, provider });
    return approved === undefined ? equal : where.and([equal, where('variant', approved ? '=' : '!=', APPROVED)]);
  };
}

type Row = Selectable<Schema['translations']>;

function recollectionOf(row: Omit<Row, 'id' | 'project' | 'source'>): Recollection {
  return {
    sourceLanguage: row.source_language || undefined,
    targetLanguage: row.target_language,
    variant: row.variant,
    provider: row.provider,
    target: decode(row.target),
    warning: row.warning ?? undefined,
    createdAt: row.created_at,
  };
}

// Neither database keeps a NUL or half a surrogate pair as it is.
function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}

/** Plain text as it is, and anything else as a JSON array. */
function encode(content: Content): string {
  const only = content[0];
  const isPlain = content.length === 1 && typeof only === 'string' && only[0] !== '[' && isStorable(only);
  return isPlain ? only : JSON.stringify(content);
}

function decode(stored: string): Content {
  return stored.startsWith('[') ? (JSON.parse(stored) as Content) : [stored];
}
