import { sql } from 'kysely';
import { sum } from '../core/collections.ts';
import type { Quota } from '../core/quota.ts';
import type { ApiKey } from './keys.ts';
import type { Database } from './schema.ts';

export type Spend = Partial<Record<Quota['unit'], number>>;

/** One quota of one key, and what counts against it now. */
export interface QuotaBalance {
  readonly quota: Quota;
  /** The id of the key that has the quota. */
  readonly keyId: string;
  readonly left: number;
  /** What has been spent, in the order in which it leaves the window. */
  readonly spent: readonly { readonly amount: number; readonly expiresAt: number }[];
}

/** Spends are pooled into this many slots of a window, so that a busy key has no more rows than an idle one. */
const SLOTS = 60;

/** Holds the key's row until the transaction ends, so that two spends are never given the same room. */
export async function lockSpends(db: Database, { id, project }: ApiKey): Promise<void> {
  await db.updateTable('api_keys').set({ project }).where('id', '=', id).execute();
}

export async function balancesOf(db: Database, key: ApiKey): Promise<QuotaBalance[]> {
  const slots = await db
    .selectFrom('key_spends')
    .select(['quota as index', 'amount', 'expires_at as expiresAt'])
    .where('key_id', '=', key.id)
    .where('expires_at', '>', Date.now())
    .where('amount', '>', 0)
    .orderBy('expires_at')
    .execute();
  return key.quotas.map((quota, index) => {
    const spent = slots.filter((slot) => slot.index === index);
    return { quota, keyId: key.id, left: Math.max(0, quota.amount - sum(spent, ({ amount }) => amount)), spent };
  });
}

/** Counts a spend as made at the time `at`. A negative one gives back a part of what was counted at that time. */
export async function recordSpend(db: Database, key: ApiKey, spend: Spend, at: number): Promise<void> {
  for (const [index, { unit, windowMs }] of key.quotas.entries()) {
    const amount = spend[unit];
    if (!amount) continue;
    const slotMs = Math.ceil(windowMs / SLOTS);
    await db
      .insertInto('key_spends')
      .values({ key_id: key.id, quota: index, expires_at: Math.ceil(at / slotMs) * slotMs + windowMs, amount })
      .onConflict((conflict) =>
        conflict
          .columns(['key_id', 'quota', 'expires_at'])
          .doUpdateSet({ amount: sql`key_spends.amount + excluded.amount` }),
      )
      .execute();
  }
  await db.deleteFrom('key_spends').where('key_id', '=', key.id).where('expires_at', '<=', Date.now()).execute();
}
