// A job that buys everything again notes when it began, so that after a stop it does not buy its own answers again.
import type { Database } from './schema.ts';

/** After this long, the same job is taken for a new one. */
const RESUMABLE_MS = 86_400_000;

/** When the unfinished job with this key began, if there is one. */
export async function forcedJobStart(db: Database, key: string): Promise<number | undefined> {
  const row = await db
    .selectFrom('forced_jobs')
    .select('started_at')
    .where('key', '=', key)
    .where('started_at', '>', Date.now() - RESUMABLE_MS)
    .executeTakeFirst();
  return row?.started_at;
}

export async function beginForcedJob(db: Database, key: string, startedAt: number): Promise<void> {
  await db
    .deleteFrom('forced_jobs')
    .where('started_at', '<=', Date.now() - RESUMABLE_MS)
    .execute();
  await db
    .insertInto('forced_jobs')
    .values({ key, started_at: startedAt })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function endForcedJob(db: Database, key: string): Promise<void> {
  await db.deleteFrom('forced_jobs').where('key', '=', key).execute();
}
