import { sql } from 'kysely';
import { UsageError } from '../core/errors.ts';
import { MIGRATIONS } from './migrations/index.ts';
import type { Store } from './store.ts';
import { exclusively } from './transaction.ts';

/** Brings a store up to date, all or nothing. Safe when several processes start together. */
export function migrate(store: Store): Promise<void> {
  return exclusively(store, 'migrate', async (db) => {
    await sql`create table if not exists migrations (version integer primary key)`.execute(db);
    const { rows } = await sql<{ version: number | null }>`select max(version) as version from migrations`.execute(db);
    const current = rows[0]?.version ?? 0;
    if (current > MIGRATIONS.length) {
      throw new UsageError(
        `The store ${store.location} was written by a newer Wordferry. Upgrade this one to open it.`,
        { code: 'store-too-new' },
      );
    }
    for (const [index, migration] of MIGRATIONS.entries()) {
      if (index < current) continue;
      await migration(db, store.dialect);
      await sql`insert into migrations (version) values (${index + 1})`.execute(db);
    }
  });
}
