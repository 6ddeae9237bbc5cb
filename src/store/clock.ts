import { sql } from 'kysely';
import type { Database } from './schema.ts';
import type { Store } from './store.ts';

/** In milliseconds since 1970. Machines' clocks differ, so those that share a database use its clock. */
export async function storeTime(store: Store, db: Database = store.db): Promise<number> {
  if (store.dialect === 'sqlite') return Date.now();
  const query = sql<{ now: number }>`select (extract(epoch from clock_timestamp()) * 1000)::bigint as now`;
  return Number((await query.execute(db)).rows[0]?.now);
}
