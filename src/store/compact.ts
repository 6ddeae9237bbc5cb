import { sql } from 'kysely';
import type { Store } from './store.ts';

/** Rewriting a SQLite file holds up its other writers, so it is done only if it frees this share. */
const WORTHWHILE_SHARE = 0.1;

/** Gives the space of deleted translations back to the disk. PostgreSQL keeps for new rows what it cannot give back. */
export async function compactMemory({ db, dialect }: Store): Promise<void> {
  if (dialect === 'postgres') {
    await sql`vacuum translations, fuzzy_index`.execute(db);
    return;
  }
  const { rows } = await sql<{ share: number }>`
    select 1.0 * freelist_count / page_count as share from pragma_freelist_count, pragma_page_count`.execute(db);
  if ((rows[0]?.share ?? 0) < WORTHWHILE_SHARE) return;
  await sql`vacuum`.execute(db);
  await sql`pragma wal_checkpoint(truncate)`.execute(db);
}
