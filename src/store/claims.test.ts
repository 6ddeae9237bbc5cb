import { spawnSync } from 'node:child_process';
import { hostname } from 'node:os';
import { describe, expect, test } from 'vitest';
import { databases } from '../../test/support/store.ts';
import { sleep } from '../core/async.ts';
import { Claims } from './claims.ts';

const { signal } = new AbortController();

describe.each(databases())('claims in $name', ({ create, connect }) => {
  test('are never held by two, and jobs that want them in any order all get their turn', async () => {
    const place = await create();
    const held = new Set();
    const stores = [await connect(place), await connect(place)];
    const jobs = ['ab', 'bc', 'ca', 'ba', 'cba', 'd'].map(async ([...keys], at) => {
      const release = await new Claims(stores[at % 2]).take(keys, signal);
      expect(keys.filter((key) => held.has(key))).toEqual([]);
      for (const key of keys) held.add(key);
      await sleep(20);
      for (const key of keys) held.delete(key);
      await release();
    });
    await Promise.all(jobs);
    expect(await stores[0].db.selectFrom('claims').selectAll().execute()).toEqual([]);
  });

  test('pass on from a dead process or when they run out, and not from a live holder', async () => {
    const store = await connect(await create());
    const later = Date.now() + 3_600_000;
    const rows = [
      { key: 'dead', holder: `${hostname()} ${spawnSync(process.execPath, ['--version']).pid} a`, expires_at: later },
      { key: 'silent', holder: 'elsewhere 1 b', expires_at: 1 },
      { key: 'live', holder: 'elsewhere 1 c', expires_at: later },
    ];
    await store.db.insertInto('claims').values(rows).execute();
    await (await new Claims(store).take(['dead', 'silent'], signal))();
    await expect(new Claims(store).take(['free', 'live'], AbortSignal.timeout(100))).rejects.toThrow('timeout');
    expect(await store.db.selectFrom('claims').select('key').execute()).toEqual([{ key: 'live' }]);
  });
});
