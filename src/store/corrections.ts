import { type SqlBool, sql } from 'kysely';
import { APPROVED, rewindFuzzyIndex } from './memory.ts';
import type { Store } from './store.ts';

/** Begins the key of a correction that holds for one place only. */
export const PLACE_PREFIX = 'place:';

export async function hasPlaceCorrections({ db }: Store, project: string): Promise<boolean> {
  const isForPlace = sql<SqlBool>`label_key is not null and substr(label_key, 1, ${sql.lit(PLACE_PREFIX.length)}) = ${PLACE_PREFIX}`;
  const found = db.selectFrom('translations').select('label_key').where('project', '=', project).where(isForPlace);
  return (await found.limit(1).executeTakeFirst()) !== undefined;
}

/** Removes a person's translation of a phrase. Returns how many there were. */
export async function forgetApproved(store: Store, phrase: string, language: string): Promise<number> {
  const { numDeletedRows } = await store.db
    .deleteFrom('translations')
    .where((where) => where.and({ phrase, target_language: language, variant: APPROVED }))
    .executeTakeFirstOrThrow();
  await rewindFuzzyIndex(store);
  return Number(numDeletedRows);
}
