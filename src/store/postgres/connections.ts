import type { PostgresPool, PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { sleep } from '../../core/async.ts';
import { codeOf } from '../../core/errors.ts';
import { withoutNul } from '../rows.ts';
import { ConnectionLost, repeating, StoreError } from '../store-error.ts';

/** How long a database that has been reached before is waited for. */
const PATIENCE_MS = 60_000;
const RETRY_MS = 500;

/** A broken connection, a transaction left idle, and a server that is stopping or starting. */
const LOST = /^(?:08|25P03|57P0)/;
const TOO_MANY_CONNECTIONS = '53300';
const SERVER_FAULTS: Readonly<Record<string, string>> = {
  '53100': 'its disk is full. Free some space',
  '53200': 'it is out of memory. Give it more',
  '25006': 'it is read-only. Point WORDFERRY_DATABASE_URL at the primary',
};

/** A pool that waits out a restart of the database, and repeats a lone query that a lost connection cut off. */
export class Connections implements PostgresPool {
  readonly #pool: pg.Pool;
  readonly #location: string;
  #wasReached = false;

  constructor(config: pg.PoolConfig, location: string) {
    this.#location = location;
    this.#pool = new pg.Pool(config);
    // Without listeners, a lost connection would end the process. The next statement on it reports the loss.
    this.#pool.on('error', () => undefined);
    this.#pool.on('connect', (client) => client.on('error', () => undefined));
  }

  async connect(): Promise<PostgresPoolClient> {
    let client: pg.PoolClient | undefined = await this.#reach();
    let inTransaction = false;
    let failed = false;

    const run = async (text: string, values: readonly unknown[]): Promise<pg.QueryResult> => {
      if (!client && inTransaction) throw this.#lost();
      client ??= await this.#reach();
      try {
        return await client.query(text, values.map(withoutNul));
      } catch (error) {
        failed = true;
        if (!isLoss(error)) throw this.#explain(error);
        client.release(true);
        client = undefined;
        throw this.#lost(error);
      }
    };

    function query(text: string, values: readonly unknown[]): Promise<pg.QueryResult> {
      inTransaction ||= /^\s*(?:begin|start transaction)\b/i.test(text);
      return repeating(
        () => run(text, values),
        () => !inTransaction && text.startsWith('select'),
      );
    }
    // After a failure it may still be inside a transaction, so it is not used again.
    const release = (): void => client?.release(failed);
    // Kysely's type also takes cursors, which nothing here uses.
    return { query, release } as unknown as PostgresPoolClient;
  }

  end(): Promise<void> {
    return this.#pool.end();
  }

  async #reach(): Promise<pg.PoolClient> {
    for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(RETRY_MS * (0.5 + Math.random()))) {
      try {
        const client = await this.#pool.connect();
        this.#wasReached = true;
        return client;
      } catch (error) {
        const isBusy = error instanceof pg.DatabaseError && (isLoss(error) || error.code === TOO_MANY_CONNECTIONS);
        if (!isBusy && !this.#wasReached) throw error;
        if ((isBusy || isLoss(error)) && Date.now() < deadline && !this.#pool.ending) continue;
        const reason = `cannot be reached (${reasonOf(error)}). Check that it is running, and try again.`;
        throw new StoreError(`The database ${this.#location} ${reason}`, { cause: error });
      }
    }
  }

  #lost(cause?: unknown): ConnectionLost {
    return new ConnectionLost(`The connection to the database ${this.#location} was lost. Try again.`, { cause });
  }

  #explain(error: unknown): unknown {
    const fault = SERVER_FAULTS[codeOf(error) ?? ''];
    if (!fault) return error;
    return new StoreError(`The database ${this.#location} failed: ${fault}, and try again.`, { cause: error });
  }
}

/** Whatever the server did not say itself comes from the socket. */
function isLoss(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || LOST.test(error.code ?? '');
}

/** A refused connection to a name with several addresses has a code and no message. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error && error.message) || codeOf(error) || 'no reason given';
}
