// The tables behind fuzzy matching. `memory/similarity.ts` says what a bucket is.
import { sql } from 'kysely';
import { cached } from '../core/collections.ts';
import type { Content } from '../core/segment.ts';
import { decodeContent, entryOf, type MemoryEntry, type TranslationRow } from './memory.ts';
import type { Store } from './store.ts';
import { transaction } from './transaction.ts';

/** Buckets are random, so each step rewrites most pages of the index. Few large steps write far less than many small. */
const ROWS_A_STEP = 100_000;
/** A bucket that many texts share says little about any of them, so only its newest are candidates. */
const CANDIDATES_A_BUCKET = 8;

/** The translations that can match one another. */
export interface IndexScope {
  readonly project: string;
  readonly targetLanguage: string;
}

/**
 * Adds the scope's translations that were stored since the last call. The index is kept up to date by those who read
 * it, so that jobs on other providers do not pay for it.
 */
export async function updateFuzzyIndex(
  store: Store,
  { project, targetLanguage }: IndexScope,
  bucketsOf: (source: Content) => readonly number[],
): Promise<void> {
  const { db } = store;
  const scope = { project, target_language: targetLanguage };
  const progress = await db
    .selectFrom('fuzzy_index_progress')
    .select('last_id')
    .where((where) => where.and(scope))
    .executeTakeFirst();
  const newest = await db.selectFrom('translations').select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
  for (let last = progress?.last_id ?? 0; newest && last < newest.id; ) {
    const rows = await db
      .selectFrom('translations')
      .select(['id', 'source'])
      .where((where) => where.and(scope))
      .where('id', '>', last)
      .where('id', '<=', Math.min(last + ROWS_A_STEP, newest.id))
      .execute();
    last = Math.min(last + ROWS_A_STEP, newest.id);
    const pairs = rows.flatMap(({ id, source }) => bucketsOf(decodeContent(source)).map((bucket) => [bucket, id]));
    await transaction(store, async (writer) => {
      await insertion(store.dialect, JSON.stringify(pairs)).execute(writer);
      await writer
        .insertInto('fuzzy_index_progress')
        .values({ ...scope, last_id: last })
        .onConflict((conflict) => conflict.columns(['project', 'target_language']).doUpdateSet({ last_id: last }))
        .execute();
    });
  }
}

/** In the order of the key, which spares the disk, and keeps two writers on PostgreSQL from a deadlock. */
function insertion(dialect: Store['dialect'], pairs: string): ReturnType<typeof sql> {
  return dialect === 'sqlite'
    ? sql`insert or ignore into fuzzy_index select value ->> 0, value ->> 1 from json_each(${pairs}) order by 1, 2`
    : sql`insert into fuzzy_index select (value ->> 0)::bigint, (value ->> 1)::bigint
        from jsonb_array_elements(${pairs}::jsonb) order by 1, 2 on conflict do nothing`;
}

/** The newest translations in each bucket. */
export async function findCandidates(store: Store, buckets: readonly number[]): Promise<Map<number, MemoryEntry[]>> {
  const newest = sql`select translation_id from fuzzy_index where bucket = wanted.value
    order by translation_id desc limit ${sql.lit(CANDIDATES_A_BUCKET)}`;
  const source =
    store.dialect === 'sqlite'
      ? sql`json_each(${JSON.stringify(buckets)}) wanted cross join translations on translations.id in (${newest})`
      : sql`unnest(${buckets}::bigint[]) wanted (value) cross join lateral (${newest}) found
          cross join lateral (select * from translations where id = found.translation_id limit 1) translations`;
  const query = sql<TranslationRow & { bucket: number }>`select wanted.value as bucket, translations.* from ${source}`;
  const found = new Map<number, MemoryEntry[]>();
  const entries = new Map<number, MemoryEntry>();
  for (const row of (await query.execute(store.db)).rows) {
    cached(found, row.bucket, () => []).push(cached(entries, row.id, () => entryOf(row)));
  }
  return found;
}
