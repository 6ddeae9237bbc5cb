import { PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { UsageError, WordferryError } from '../../core/errors.ts';
import { openStore } from '../open-store.ts';
import type { Store } from '../store.ts';
import { Connections, reasonOf } from './connections.ts';

/** For each thread that uses the store. Idle ones are closed after ten seconds. */
const MOST_CONNECTIONS = 5;
const SILENCE_MS = 10_000;

export async function openPostgres(url: string): Promise<Store> {
  const location = locationOf(url);
  // Counts and times fit a number.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);
  const config: pg.PoolConfig = {
    connectionString: url,
    types,
    max: MOST_CONNECTIONS,
    fallback_application_name: 'wordferry',
    connectionTimeoutMillis: SILENCE_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: SILENCE_MS,
    allowExitOnIdle: true,
  };
  try {
    const dialect = new PostgresDialect({ pool: new Connections(config, location) });
    return await withUnicode(await openStore(dialect, 'postgres', location));
  } catch (error) {
    if (error instanceof WordferryError) throw error;
    throw new UsageError(
      `The database ${location} cannot be opened (${reasonOf(error)}). Check that it is running, and that the URL names a database of Wordferry's own, with its owner and password.`,
      { code: 'store-failed', cause: error },
    );
  }
}

/** Without the user, the password and the parameters. No message may quote the URL. */
function locationOf(url: string): string {
  const advice = 'Write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, with the password percent-encoded.';
  // After a raw "/" or "#" in a password, its start would be taken for the port and its end for the database.
  if (!/^postgres(?:ql)?:\/\/[^/#?]*(?:\/[^@#?]*)?(?:\?.*)?$/i.test(url)) {
    throw new UsageError(`The database's URL is not one of PostgreSQL. ${advice}`);
  }
  try {
    const { host, port, database = '' } = new pg.Client({ connectionString: url });
    return `postgres://${host}:${port}/${database}`;
  } catch (error) {
    throw new UsageError(`The database's URL cannot be used (${reasonOf(error)}). ${advice}`);
  }
}

async function withUnicode(store: Store): Promise<Store> {
  const { rows } = await sql<{ name: string }>`select current_setting('server_encoding') as name`.execute(store.db);
  if (rows[0]?.name === 'UTF8') return store;
  await store.close();
  throw new UsageError(
    `The database ${store.location} is in ${rows[0]?.name}, which cannot hold every language. Make one with "createdb --encoding UTF8 --template template0".`,
    { code: 'store-failed' },
  );
}
