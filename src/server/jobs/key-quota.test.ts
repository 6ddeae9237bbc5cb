import { describe, expect, test } from 'vitest';
import { databases } from '../../../test/support/store.ts';
import { createKey } from '../../store/keys.ts';
import { transaction } from '../../store/transaction.ts';
import { chargeKey, quotaBalances, refundKey } from './key-quota.ts';

describe.each(databases())("a key's quota in $name", ({ create, connect }) => {
  test('gives its room once to batches that are charged together', async () => {
    const place = await create();
    const stores = [];
    for (let count = 0; count < 6; count++) stores.push(await connect(place));
    const quotas = [{ amount: 100, unit: 'characters', windowMs: 3_600_000 }];
    const { key } = await createKey(stores[0].db, { name: '', project: 'demo', role: 'user', buckets: [], quotas });
    const charges = await Promise.allSettled(
      stores.map((store) => transaction(store, (db) => chargeKey(db, key, { characters: 50 }))),
    );
    expect(charges.flatMap(({ reason }) => reason?.status.code ?? [])).toEqual(Array(4).fill('RESOURCE_EXHAUSTED'));
  });

  test('is shared with the keys that it made, says what is left, and takes a refund', async () => {
    const store = await connect(await create());
    const grant = { name: '', project: 'demo', role: 'admin', buckets: [], quotas: [] };
    const quotas = [{ amount: 100, unit: 'characters', windowMs: 86_400_000 }];
    const { key: maker } = await createKey(store.db, { ...grant, quotas });
    const { key } = await createKey(store.db, { ...grant, maker: maker.id });
    const charge = (payer, characters) => transaction(store, (db) => chargeKey(db, payer, { characters }));

    const chargedAt = await charge(key, 70);
    await expect(charge(maker, 40)).rejects.toThrow(/100 characters in 1 day.*what is left is 30.*in 2[45] hours/);
    await expect(charge(key, 40)).rejects.toMatchObject({
      code: 'key-quota',
      message: /shares with the key that made/,
    });
    await transaction(store, (db) => refundKey(db, key, 50, chargedAt));
    expect(await quotaBalances(store.db, maker)).toMatchObject([{ left: 80 }]);
  });
});
