import { type Dialect, Kysely } from 'kysely';
import { migrate } from './migrate.ts';
import type { Schema } from './schema.ts';
import type { Store } from './store.ts';

/** Connects, and brings the database up to this release's schema. */
export async function openStore(connection: Dialect, dialect: Store['dialect'], location: string): Promise<Store> {
  const db = new Kysely<Schema>({ dialect: connection });
  const store: Store = { db, dialect, location, close: () => db.destroy() };
  try {
    await migrate(store);
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}
