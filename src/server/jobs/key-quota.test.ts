import { describe, expect, test } from 'vitest';
import { databases } from '../../../test/support/store.ts';
import { createKey } from '../../store/keys.ts';
import { transaction } from '../../store/transaction.ts';
import { chargeKey } from './key-quota.ts';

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
});
