import { formatCount } from '../../core/numbers.ts';
import { findShortfall, lockSpends, recordSpend, type Spend } from '../../store/key-spends.ts';
import type { ApiKey } from '../../store/keys.ts';
import type { Database } from '../../store/schema.ts';
import { invalid, StatusError } from './status.ts';

/** Counts a spend against a key's quotas, or refuses it. Call it in a transaction. */
export async function chargeKey(db: Database, key: ApiKey, spend: Spend): Promise<void> {
  await lockSpends(db, key);
  const shortfall = await findShortfall(db, key, spend);
  if (!shortfall) return recordSpend(db, key, spend);
  const { quota, waitMs } = shortfall;
  const limit = `this key's quota of ${formatCount(quota.amount)} ${quota.unit} in ${formatCount(quota.windowMs / 1000)} s`;
  if (waitMs === undefined) throw invalid(`The request alone is larger than ${limit}. Split it, or use another key.`);
  const message = `The request would pass ${limit}. Try again in ${Math.ceil(waitMs / 1000)} s.`;
  throw new StatusError('RESOURCE_EXHAUSTED', message, { retryAfterMs: waitMs });
}
