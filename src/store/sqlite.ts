import { dirname, resolve } from 'node:path';
import { type Dialect, SqliteDialect } from 'kysely';
import { sleep } from '../core/async.ts';
import { cached } from '../core/collections.ts';
import { UsageError, WordferryError } from '../core/errors.ts';
import { makeFolder } from '../core/folders.ts';
import { openStore } from './open-store.ts';
import { forKysely, sqliteDriver } from './sqlite-driver.ts';
import { isBusy, sqliteFault } from './sqlite-faults.ts';
import type { Store } from './store.ts';

const PATIENCE_MS = 30_000;

const connections = new Map<string, { readonly store: Promise<Store>; users: number }>();

/**
 * An empty path is a temporary database, gone when it closes. Callers on one thread share a file's connection: SQLite
 * waits for a lock by blocking the thread, so a second one would never see the first let go.
 */
export async function openSqlite(path: string): Promise<Store> {
  if (!path) return connect(path);
  const file = resolve(path);
  const connection = cached(connections, file, () => ({ store: connect(path), users: 0 }));
  connection.users++;
  const store = await connection.store.catch((error: unknown) => {
    connections.delete(file);
    throw error;
  });
  let closed = false;
  const close = async (): Promise<void> => {
    if (closed) return;
    closed = true;
    if (--connection.users > 0) return;
    connections.delete(file);
    await store.close();
  };
  return { ...store, close };
}

async function connect(path: string): Promise<Store> {
  try {
    return await openStore(await sqliteDialect(path), 'sqlite', path);
  } catch (error) {
    if (error instanceof WordferryError) throw error;
    const { code, cause } = sqliteFault(error);
    throw new UsageError(`The store ${path} cannot be opened: ${cause}`, { code, cause: error });
  }
}

async function sqliteDialect(path: string): Promise<Dialect> {
  const Database = sqliteDriver();
  if (path) await makeFolder(dirname(path), 0o700);
  const database = new Database(path, { timeout: PATIENCE_MS });
  // The memory's keys are hashes, so each row touches another page: large pages and rare checkpoints halve the writing.
  database.exec('pragma page_size = 16384');
  await whenFree(() => database.exec('pragma journal_mode = WAL'));
  database.exec('pragma wal_autocheckpoint = 8000');
  // The default of 2 MB holds too little of the translation memory's index, and spills one request's pages to the disk.
  database.exec('pragma cache_size = -16000');
  // In WAL mode this loses nothing when the process dies, and never corrupts when the machine does.
  database.exec('pragma synchronous = NORMAL');
  database.exec('pragma foreign_keys = ON');
  return new SqliteDialect({ database: forKysely(database, path) });
}

/** A change of journal mode fails at once, without SQLite's own wait, if another process is making it too. */
async function whenFree(step: () => unknown): Promise<unknown> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20)) {
    try {
      return step();
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
    }
  }
}
