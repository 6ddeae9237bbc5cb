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
import { type Content, plainText, signature } from '../core/segment.ts';
import { addToLedger, type LedgerEntry } from './ledger.ts';
import type { Schema } from './schema.ts';
import type { Store } from './store.ts';
import { repeating } from './store-error.ts';
import { transaction } from './transaction.ts';

/** The `variant` of a person's translation. */
export const APPROVED = '';
/** The `provider` of a person's translation that was found in a project's files, and not imported or reviewed. */
export const ADOPTED = 'project';

/** The `variant` of a machine's translation that was imported without one. Its provider reuses it under any settings. */
export function importedVariant(provider: string): string {
  return `imported from ${provider}`;
}

/** A stored translation of a phrase that was looked up. */
export interface MemoryMatch {
  readonly sourceLanguage: string | undefined;
  readonly targetLanguage: string;
  /** A hash of all else that shaped a machine's answer, or `APPROVED`. */
  readonly variant: string;
  readonly provider: string;
  readonly target: Content;
  readonly warning: string | undefined;
  /** The provider and model that have reviewed it. */
  readonly reviewer?: string;
  readonly createdAt: number;
}

export interface MemoryEntry extends MemoryMatch {
  /** The `phraseKey` of the project, the source and any label's key. */
  readonly phrase: string;
  readonly project: string;
  /** Set if a person's translation is only for the label with this key, or for one place. */
  readonly labelKey?: string;
  readonly source: Content;
}

export interface MemoryFilter {
  readonly project?: string;
  readonly targetLanguage?: string;
  readonly provider?: string;
  readonly approved?: boolean;
  /** Found in the source or the translation, in any case. */
  readonly text?: string;
  /** Stored at or after this time. */
  readonly since?: number;
  /** Stored before this time. */
  readonly before?: number;
  /** Those with a quality warning: any, or one with this code. */
  readonly warning?: true | string;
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

export function phraseKey(project: string, content: Content, labelKey?: string): string {
  const key = shortHash(`${project}\0${signature(content)}`);
  return labelKey === undefined ? key : labelPhraseKey(key, labelKey);
}

/** The key of a phrase as the label with one key. */
export function labelPhraseKey(phrase: string, labelKey: string): string {
  return `${phrase} ${shortHash(labelKey)}`;
}

/** Everything known of each phrase, in every language. */
export async function recall(store: Store, phrases: readonly string[]): Promise<Map<string, MemoryMatch[]>> {
  const found = new Map<string, MemoryMatch[]>();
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
        'reviewer',
        'created_at',
      ])
      .where('phrase', 'in', some)
      .execute();
    for (const row of rows) cached(found, row.phrase, () => []).push(matchOf(row));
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
      provider = excluded.provider, target = excluded.target, warning = excluded.warning,
      reviewer = excluded.reviewer, created_at = excluded.created_at`);
}

const COLUMNS: readonly (keyof TranslationRow)[] = [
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
  'label_key',
  'reviewer',
];

/** Row after row, in the order of `COLUMNS`. */
function parametersOf(entries: readonly MemoryEntry[]): unknown[] {
  const parameters: unknown[] = [];
  for (const entry of entries) {
    parameters.push(entry.phrase, entry.project, entry.sourceLanguage ?? '', entry.targetLanguage, entry.variant);
    parameters.push(entry.provider, encode(entry.source), encode(entry.target), entry.warning ?? null, entry.createdAt);
    parameters.push(entry.labelKey ?? null, entry.reviewer ?? null);
  }
  return parameters;
}

/** Newest first, a page at a time. */
export async function* browse(store: Store, filter: MemoryFilter): AsyncGenerator<MemoryEntry> {
  for await (const rows of pagesOf(store, filter)) yield* rows.map(entryOf);
}

async function* pagesOf(store: Store, filter: MemoryFilter): AsyncGenerator<TranslationRow[]> {
  const wanted = filter.text?.toLowerCase();
  // SQLite folds the case of ASCII letters only.
  const holds = (stored: string): boolean => !wanted || plainText(decodeContent(stored)).toLowerCase().includes(wanted);
  for (let before = Number.MAX_SAFE_INTEGER; ; ) {
    const rows = await store.db
      .selectFrom('translations')
      .selectAll()
      .where(matching(filter))
      .where('id', '<', before)
      .orderBy('id', 'desc')
      .limit(2000)
      .execute();
    const last = rows.at(-1);
    if (!last) return;
    before = last.id;
    yield rows.filter(({ source, target }) => holds(source) || holds(target));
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
export async function forget(store: Store, filter: MemoryFilter): Promise<number> {
  const { db } = store;
  const deletion = db.deleteFrom('translations');
  let removed = 0;
  if (filter.text) {
    for await (const rows of pagesOf(store, filter)) {
      const ids = rows.map(({ id }) => id);
      if (ids.length > 0) await deletion.where('id', 'in', ids).execute();
      removed += ids.length;
    }
  } else {
    removed = Number((await deletion.where(matching(filter)).executeTakeFirstOrThrow()).numDeletedRows);
  }
  await rewindFuzzyIndex(store);
  const isDeleted = sql<SqlBool>`not exists (select 1 from translations where id = translation_id)`;
  if (removed > 0) await db.deleteFrom('fuzzy_index').where(isDeleted).execute();
  return removed;
}

/** SQLite gives the ids of its newest deleted rows to new ones, which the fuzzy index must not take as done. */
export async function rewindFuzzyIndex({ db }: Store): Promise<void> {
  const newest = db.selectFrom('translations').select(sql<number>`coalesce(max(id), 0)`.as('id'));
  await db.updateTable('fuzzy_index_progress').set({ last_id: newest }).where('last_id', '>', newest).execute();
}

function matching({ project, targetLanguage, provider, approved, since, before, warning }: MemoryFilter) {
  return (where: ExpressionBuilder<Schema, 'translations'>): Expression<SqlBool> => {
    const conditions = [
      where.and({ project, target_language: targetLanguage, provider }),
      approved !== undefined && where('variant', approved ? '=' : '!=', APPROVED),
      since !== undefined && where('created_at', '>=', since),
      before !== undefined && where('created_at', '<', before),
      warning === true && where('warning', 'is not', null),
      typeof warning === 'string' && where('warning', 'like', `%"code":${JSON.stringify(warning)}%`),
    ];
    return where.and(conditions.filter((condition) => condition !== false));
  };
}

export type TranslationRow = Selectable<Schema['translations']>;

export function entryOf(row: TranslationRow): MemoryEntry {
  const entry = { ...matchOf(row), phrase: row.phrase, project: row.project, source: decodeContent(row.source) };
  return row.label_key === null ? entry : { ...entry, labelKey: row.label_key };
}

function matchOf(row: Omit<TranslationRow, 'id' | 'project' | 'source' | 'label_key'>): MemoryMatch {
  return {
    sourceLanguage: row.source_language || undefined,
    targetLanguage: row.target_language,
    variant: row.variant,
    provider: row.provider,
    target: decodeContent(row.target),
    warning: row.warning ?? undefined,
    reviewer: row.reviewer ?? undefined,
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

export function decodeContent(stored: string): Content {
  return stored.startsWith('[') ? (JSON.parse(stored) as Content) : [stored];
}
