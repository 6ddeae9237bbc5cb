import { type Kysely, sql } from 'kysely';
import type { Quota } from '../core/quota.ts';
import type { Demand, Priority, QuotaAccount, Reservation, Wait } from '../dispatch/quota-account.ts';
import { storeTime } from './clock.ts';
import type { Schema } from './schema.ts';
import type { Store } from './store.ts';
import { repeating } from './store-error.ts';
import { exclusively } from './transaction.ts';

// A service counts a request when it arrives. Until the reply proves that it has, assume that it takes this long.
const ARRIVAL_MS = 5000;
// Batches stand back for this long after an interactive request was last turned away.
const RIGHT_OF_WAY_MS = 600;
// A later run may state a longer window than this one.
const KEPT_MS = 86_400_000;

const UNMETERED: Reservation = { settle: async () => {} };

/** Sliding windows and back-off in the store, so that they hold across runs, threads and machines. */
export class StoredQuotaAccount implements QuotaAccount {
  readonly #store: Store;
  readonly #account: string;

  constructor(store: Store, account: string) {
    this.#store = store;
    this.#account = account;
  }

  async reserve(demand: Demand, quotas: readonly Quota[], priority: Priority): Promise<Reservation | Wait> {
    if (quotas.length === 0) {
      const { pausedMs } = await this.#pausesLeft(this.#store.db, await storeTime(this.#store));
      return pausedMs > 0 ? { waitMs: pausedMs, pausedMs } : UNMETERED;
    }
    let decidedAt = 0;
    const decide = async (db: Kysely<Schema>): Promise<Reservation | Wait> => {
      decidedAt = performance.now();
      const now = await storeTime(this.#store, db);
      const { pausedMs, batchesMs } = await this.#pausesLeft(db, now);
      let waitMs = Math.max(pausedMs, priority === 'batch' ? batchesMs : 0);
      for (const quota of quotas) waitMs = Math.max(waitMs, await this.#waitForRoom(db, now, quota, demand));
      if (waitMs <= 0) return this.#book(db, now, demand, quotas);
      if (priority === 'interactive') await this.#extend(db, 'batches_wait_until', now + RIGHT_OF_WAY_MS);
      return pausedMs > 0 ? { waitMs, pausedMs } : { waitMs };
    };
    // To book twice only wastes a little of the quota.
    const booking = await repeating(() => exclusively(this.#store, `quota:${this.#account}`, decide));
    // A process that was paused meanwhile would send later than it has booked for.
    return performance.now() - decidedAt > ARRIVAL_MS / 2 ? { waitMs: 1 } : booking;
  }

  async pause(ms: number): Promise<void> {
    const { db } = this.#store;
    await this.#extend(db, 'paused_until', (await storeTime(this.#store, db)) + Math.ceil(ms));
  }

  async #pausesLeft(db: Kysely<Schema>, now: number): Promise<{ pausedMs: number; batchesMs: number }> {
    const row = await db
      .selectFrom('quota_accounts')
      .selectAll()
      .where('account', '=', this.#account)
      .executeTakeFirst();
    return { pausedMs: (row?.paused_until ?? 0) - now, batchesMs: (row?.batches_wait_until ?? 0) - now };
  }

  async #extend(db: Kysely<Schema>, column: 'paused_until' | 'batches_wait_until', until: number): Promise<void> {
    await db
      .insertInto('quota_accounts')
      .values({ account: this.#account, paused_until: 0, batches_wait_until: 0, [column]: until })
      .onConflict((conflict) =>
        conflict
          .column('account')
          .doUpdateSet({ [column]: until })
          .where(`quota_accounts.${column}`, '<', until),
      )
      .execute();
  }

  /** The wait until the newest spend that leaves no room for the demand has slid out of the window. */
  async #waitForRoom(db: Kysely<Schema>, now: number, quota: Quota, demand: Demand): Promise<number> {
    const amount = quota.unit === 'requests' ? sql`1` : sql.ref(quota.unit);
    const inWindow = db
      .selectFrom('quota_spends')
      .select(['at', sql<number>`sum(${amount}) over (order by at desc, id desc)`.as('spent_since')])
      .where('account', '=', this.#account)
      .where('at', '>=', now - quota.windowMs);
    const blocking = await db
      .selectFrom(inWindow.as('spends'))
      .select('at')
      .where('spent_since', '>', Math.max(0, quota.amount - Math.ceil(demand[quota.unit])))
      .orderBy('at', 'desc')
      .limit(1)
      .executeTakeFirst();
    return blocking ? blocking.at + quota.windowMs + 1 - now : 0;
  }

  async #book(db: Kysely<Schema>, now: number, demand: Demand, quotas: readonly Quota[]): Promise<Reservation> {
    const account = this.#account;
    const forgotten = now - Math.max(KEPT_MS, ...quotas.map(({ windowMs }) => windowMs));
    await db.deleteFrom('quota_spends').where('account', '=', account).where('at', '<', forgotten).execute();
    const spend = { at: now + ARRIVAL_MS, characters: Math.ceil(demand.characters), tokens: Math.ceil(demand.tokens) };
    const { id } = await db
      .insertInto('quota_spends')
      .values({ account, ...spend })
      .returning('id')
      .executeTakeFirstOrThrow();
    return {
      settle: async (tokens = spend.tokens) => {
        const at = Math.min(spend.at, await storeTime(this.#store));
        await this.#store.db
          .updateTable('quota_spends')
          .set({ at, tokens: Math.ceil(tokens) })
          .where('id', '=', id)
          .execute();
      },
    };
  }
}
