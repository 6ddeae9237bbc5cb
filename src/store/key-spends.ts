import { sql } from 'kysely';
import { sum } from '../core/collections.ts';
import type { Quota } from '../core/quota.ts';
import type { ApiKey } from './keys.ts';
import type { Database } from './schema.ts';

export type Spend = Partial<Record<Quota['unit'], number>>;

interface Shortfall {
  readonly quota: Quota;
  /** Undefined if the spend is larger than the whole quota. */
  readonly waitMs: number | undefined;
}

/** Spends are pooled into this many slots of a window, so that a busy key has no more rows than an idle one. */
const SLOTS = 60;

/** Holds the key's row until the transaction ends, so that two spends are never given the same room. */
export async function lockSpends(db: Database, { id, project }: ApiKey): Promise<void> {
  await db.updateTable('api_keys').set({ project }).where('id', '=', id).execute();
}

/** The first of a key's quotas that has no room for the spend. */
export async function findShortfall(db: Database, key: ApiKey, spend: Spend): Promise<Shortfall | undefined> {
  const now = Date.now();
  const slots = await db
    .selectFrom('key_spends')
    .selectAll()
    .where('key_id', '=', key.id)
    .where('expires_at', '>', now)
    .orderBy('expires_at')
    .execute();
  for (const [index, quota] of key.quotas.entries()) {
    const wanted = spend[quota.unit];
    if (wanted === undefined) continue;
    const own = slots.filter((slot) => slot.quota === index);
    let excess = wanted + sum(own, ({ amount }) => amount) - quota.amount;
    if (excess <= 0) continue;
    for (const slot of own) {
      excess -= slot.amount;
      if (excess <= 0) return { quota, waitMs: slot.expires_at - now };
    }
    return { quota, waitMs: undefined };
  }
  return undefined;
}

export async function recordSpend(db: Database, key: ApiKey, spend: Spend): Promise<void> {
  const now = Date.now();
  await db.deleteFrom('key_spends').where('key_id', '=', key.id).where('expires_at', '<=', now).execute();
  for (const [index, { unit, windowMs }] of key.quotas.entries()) {
    const amount = spend[unit];
    if (!amount) continue;
    const slotMs = Math.ceil(windowMs / SLOTS);
    await db
      .insertInto('key_spends')
      .values({ key_id: key.id, quota: index, expires_at: Math.ceil(now / slotMs) * slotMs + windowMs, amount })
      .onConflict((conflict) =>
        conflict
          .columns(['key_id', 'quota', 'expires_at'])
          .doUpdateSet({ amount: sql`key_spends.amount + excluded.amount` }),
      )
      .execute();
  }
}
