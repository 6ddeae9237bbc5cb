// A job claims a translation before it buys it, so that no other job, in any process, buys it at the same time.
import { type RawBuilder, sql } from 'kysely';
import { sleep } from '../core/async.ts';
import { storeTime } from './clock.ts';
import { hasDied, newHolder } from './holder.ts';
import type { Store } from './store.ts';
import { repeating } from './store-error.ts';
import { transaction } from './transaction.ts';

/** How long the claims of a silent holder stand. Those of a dead process on this machine end at once. */
const LIFE_MS = 15_000;
const RENEWAL_MS = 3000;
const FIRST_POLL_MS = 10;
const LONGEST_POLL_MS = 200;

/** Rolls a transaction back. */
class Contested extends Error {}

/** One job's claims. */
export class Claims {
  readonly #store: Store;
  readonly #holder = newHolder();
  #held = 0;
  #renewal: NodeJS.Timeout | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  /**
   * Waits until no other job holds any of the keys, and then takes them all, so that two jobs never wait for each other.
   * Resolves to the function that gives them up.
   */
  async take(keys: readonly string[], signal: AbortSignal, onWait?: () => void): Promise<() => Promise<void>> {
    // PostgreSQL deadlocks two writers that take the same rows in different orders.
    const list = this.#table([...new Set(keys)].sort());
    while (!(await this.#insert(list))) {
      for (let pollMs = FIRST_POLL_MS; await this.#isContested(list.rows); pollMs *= 2) {
        onWait?.();
        await sleep(Math.min(pollMs, LONGEST_POLL_MS), signal);
      }
      signal.throwIfAborted();
    }
    if (this.#held++ === 0) this.#renewal = setInterval(() => void this.#renew().catch(ignore), RENEWAL_MS).unref();
    return async () => {
      if (--this.#held === 0) clearInterval(this.#renewal);
      const release = sql`delete from claims where key in (${list.rows}) and holder = ${this.#holder}`;
      await repeating(() => release.execute(this.#store.db)).catch(ignore);
    };
  }

  /** The keys go as one parameter, so that a statement's text is always the same. */
  #table(keys: readonly string[]): { rows: RawBuilder<unknown>; size: number } {
    const json = JSON.stringify(keys);
    const rows =
      this.#store.dialect === 'sqlite'
        ? sql`select value from json_each(${json})`
        : sql`select value from json_array_elements_text(${json}::json)`;
    return { rows, size: keys.length };
  }

  async #insert({ rows, size }: { rows: RawBuilder<unknown>; size: number }): Promise<boolean> {
    const insert = (): Promise<void> =>
      transaction(this.#store, async (db) => {
        const now = await storeTime(this.#store, db);
        const { numAffectedRows } = await sql`
          insert into claims (key, holder, expires_at)
          select value, ${this.#holder}, cast(${now + LIFE_MS} as bigint) from (${rows}) as wanted where true
          on conflict (key) do update set holder = excluded.holder, expires_at = excluded.expires_at
          where claims.holder = excluded.holder or claims.expires_at <= ${now}
        `.execute(db);
        if (Number(numAffectedRows) < size) throw new Contested();
      });
    return repeating(insert).then(
      () => true,
      (error: unknown) => (error instanceof Contested ? false : Promise.reject(error)),
    );
  }

  /** Whether a live job holds any of the keys. It removes the claims of dead processes that it meets. */
  async #isContested(keys: RawBuilder<unknown>): Promise<boolean> {
    const { db } = this.#store;
    const { rows } = await sql<{ holder: string }>`
      select distinct holder from claims
      where key in (${keys}) and holder != ${this.#holder} and expires_at > ${await storeTime(this.#store)}
    `.execute(db);
    const dead = rows.map(({ holder }) => holder).filter(hasDied);
    if (dead.length > 0) await db.deleteFrom('claims').where('holder', 'in', dead).execute();
    return rows.length > dead.length;
  }

  async #renew(): Promise<void> {
    const now = await storeTime(this.#store);
    const { db } = this.#store;
    await db
      .updateTable('claims')
      .set({ expires_at: now + LIFE_MS })
      .where('holder', '=', this.#holder)
      .execute();
    await db
      .deleteFrom('claims')
      .where('expires_at', '<', now - LIFE_MS)
      .execute();
  }
}

/** A claim that could not be renewed or given up runs out by itself. */
function ignore(): void {}
