// A key's quotas. Work reserves its characters before it starts, and gives back those that it did not translate.
import { formatWait, formatWindow } from '../../core/duration.ts';
import { formatCount } from '../../core/numbers.ts';
import { balancesOf, lockSpends, type QuotaBalance, recordSpend, type Spend } from '../../store/key-spends.ts';
import { type ApiKey, withMakers } from '../../store/keys.ts';
import type { Database } from '../../store/schema.ts';
import { invalid, StatusError } from './status.ts';

export function hasQuotas({ quotas, maker }: ApiKey): boolean {
  return quotas.length > 0 || maker !== undefined;
}

/** The balances of all the quotas that hold for a key: its own, and those that it shares with its makers. */
export async function quotaBalances(db: Database, key: ApiKey): Promise<QuotaBalance[]> {
  const balances: QuotaBalance[] = [];
  for (const holder of await meteredKeys(db, key)) balances.push(...(await balancesOf(db, holder)));
  return balances;
}

/** Why a spend would be refused now, if it would. It counts nothing. */
export async function quotaRefusal(db: Database, key: ApiKey, spend: Spend): Promise<StatusError | undefined> {
  const shortfalls = (await quotaBalances(db, key)).flatMap((balance) => {
    const wanted = spend[balance.quota.unit] ?? 0;
    return wanted > balance.left ? { balance, wanted, waitMs: waitForRoom(balance, wanted) } : [];
  });
  const [worst] = shortfalls.sort((a, b) => b.waitMs - a.waitMs);
  if (!worst) return undefined;
  const { balance, wanted, waitMs } = worst;
  const { amount, unit, windowMs } = balance.quota;
  const shared = balance.keyId === key.id ? '' : ', which it shares with the key that made it';
  const quota = `this key's quota of ${formatCount(amount)} ${unit} in ${formatWindow(windowMs)}${shared}`;
  const need = `It needs ${formatCount(wanted)}`;
  if (wanted > amount) {
    return invalid(`The request alone is larger than ${quota}. ${need}. Split it, or use another key.`, 'key-quota');
  }
  const message = `The request would pass ${quota}. ${need}, and what is left is ${formatCount(balance.left)}. Try again in ${formatWait(waitMs)}.`;
  return new StatusError('RESOURCE_EXHAUSTED', message, { diagnosticCode: 'key-quota', retryAfterMs: waitMs });
}

/** Counts a spend, or refuses it. Returns the time of the charge, which a refund needs. Call it in a transaction. */
export async function chargeKey(db: Database, key: ApiKey, spend: Spend): Promise<number> {
  const keys = await meteredKeys(db, key);
  for (const holder of keys) await lockSpends(db, holder);
  const refusal = await quotaRefusal(db, key, spend);
  if (refusal) throw refusal;
  const now = Date.now();
  for (const holder of keys) await recordSpend(db, holder, spend, now);
  return now;
}

/** Gives back some of the characters that were charged at `chargedAt`. Call it in a transaction. */
export async function refundKey(db: Database, key: ApiKey, characters: number, chargedAt: number): Promise<void> {
  for (const holder of await meteredKeys(db, key)) {
    await lockSpends(db, holder);
    await recordSpend(db, holder, { characters: -characters }, chargedAt);
  }
}

async function meteredKeys(db: Database, key: ApiKey): Promise<ApiKey[]> {
  return (await withMakers(db, key)).filter(({ quotas }) => quotas.length > 0);
}

/** The time until enough of what was spent has left the window. */
function waitForRoom({ quota, spent }: QuotaBalance, wanted: number): number {
  if (wanted > quota.amount) return Number.MAX_SAFE_INTEGER;
  let room = quota.amount - wanted;
  const blocking = spent.findLast(({ amount }) => {
    room -= amount;
    return room < 0;
  });
  return (blocking?.expiresAt ?? 0) - Date.now();
}
