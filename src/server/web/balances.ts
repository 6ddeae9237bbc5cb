import { sum } from '../../core/collections.ts';
import type { ApiKey } from '../../store/keys.ts';
import type { Database } from '../../store/schema.ts';
import type { QuotaBalance } from './types.ts';

export async function balancesOf(db: Database, { id, quotas }: ApiKey): Promise<QuotaBalance[]> {
  const spends = await db
    .selectFrom('key_spends')
    .selectAll()
    .where('key_id', '=', id)
    .where('expires_at', '>', Date.now())
    .execute();
  return quotas.map((quota, index) => {
    const spent = sum(spends, (spend) => (spend.quota === index ? spend.amount : 0));
    return { ...quota, left: Math.max(0, quota.amount - spent) };
  });
}
