import { expect, it } from 'vitest';
import { openSqlite } from '../../store/sqlite.ts';
import { Gate } from './gate.ts';

it('allows an address beyond loopback only with a key, and no key that is easy to guess', async () => {
  const store = await openSqlite('');
  const open = new Gate(store, undefined);
  for (const host of ['127.0.0.1', '127.8.0.1', '::1', 'localhost']) await open.checkAddress(host);
  for (const host of ['0.0.0.0', '::', '192.0.2.1', 'example.com', ''])
    await expect(open.checkAddress(host)).rejects.toThrow('loopback only');
  await new Gate(store, 'a-long-enough-test-key').checkAddress('0.0.0.0');
  expect(() => new Gate(store, 'short')).toThrow('at least 16');
  await store.close();
});
