import { createRequire } from 'node:module';
import type * as Driver from '@photostructure/sqlite';
import type { SqliteDatabase, SqliteStatement } from 'kysely';
import { LRUCache } from 'lru-cache';
import { messageOf, UsageError } from '../core/errors.ts';
import { withoutNul } from './rows.ts';
import { explainingFaults } from './sqlite-faults.ts';

export type SqliteConnection = Driver.DatabaseSyncInstance;

/**
 * The driver has the API of `node:sqlite`, and its package holds a binary for each system that serves every version of
 * Node.js, so that an install compiles nothing.
 */
export function sqliteDriver(): typeof Driver.DatabaseSync {
  try {
    return (createRequire(import.meta.url)('@photostructure/sqlite') as typeof Driver).DatabaseSync;
  } catch (error) {
    const [reason] = messageOf(error).split('\n');
    throw new UsageError(
      `SQLite's driver does not load on ${process.platform} ${process.arch} (${reason}). Install Wordferry again, or set WORDFERRY_DATABASE_URL to use PostgreSQL.`,
      { code: 'store-failed', cause: error },
    );
  }
}

/** The connection as Kysely's dialect expects it. Statements are cached, since Kysely prepares one for every run. */
export function forKysely(connection: SqliteConnection, path: string): SqliteDatabase {
  const statements = new LRUCache<string, SqliteStatement>({
    max: 200,
    memoMethod: (sql) => prepare(connection, sql, path),
  });
  return { prepare: (sql) => statements.memo(sql), close: () => connection.close() };
}

function prepare(connection: SqliteConnection, sql: string, path: string): SqliteStatement {
  const statement = explainingFaults(path, () => connection.prepare(sql));
  return {
    reader: statement.columns().length > 0,
    all: (parameters) => explainingFaults(path, () => statement.all(...parameters.map(withoutNul))),
    run: (parameters) => explainingFaults(path, () => statement.run(...parameters.map(withoutNul))),
    iterate: (parameters) => statement.iterate(...parameters.map(withoutNul)),
  };
}
