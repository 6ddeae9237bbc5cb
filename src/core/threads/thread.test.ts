import { afterAll, expect, test } from 'vitest';
import { InputError } from '../errors.ts';
import { Thread, ThreadEnded } from './thread.ts';

const thread = new Thread(new URL('../../../test/support/echo-thread.js', import.meta.url));
afterAll(() => thread.close());

test('a call gives its events, and then its result', async () => {
  const events = [];
  expect(await thread.call('double', 21, { onEvent: (event) => events.push(event) })).toBe(42);
  expect(events).toEqual(['working']);
});

test('an error keeps its class, its code and its place', async () => {
  const error = await thread.call('refuse').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect([error.code, error.message]).toEqual(['odd-file', 'a.txt:3: it is odd.']);
});

test('an abort reaches the function with its reason', async () => {
  const controller = new AbortController();
  const onEvent = () => controller.abort(new Error('enough'));
  expect(await thread.call('wait', undefined, { signal: controller.signal, onEvent })).toBe('stopped: enough');
});

test('a crash fails the call, and the next call starts a new thread', async () => {
  await expect(thread.call('crash')).rejects.toBeInstanceOf(ThreadEnded);
  expect(await thread.call('double', 1)).toBe(2);
});
