import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createServer } from '../../dist/server/index.js';
import { folder } from '../support/command.ts';

const translator = () => ({ provider: 'pseudo', home: join(folder(), 'state'), env: {} });

test('a program starts a server with its own limits, and stops it', async () => {
  const server = await createServer({ port: 0, translator: translator(), limits: { requestCharacters: 10 } });
  onTestFinished(() => server.close());
  const ask = async (q) => (await fetch(`${server.url}/language/translate/v2?source=en&target=de&q=${q}`)).json();
  expect((await ask('Hello')).data.translations).toHaveLength(1);
  expect((await ask('Hello, my friend')).error.details).toMatchObject([{ reason: 'over-limit', domain: 'wordferry' }]);
  await server.close();
  await expect(ask('Hello')).rejects.toThrow('fetch failed');
});

test.each([
  [{ apiKey: 'short' }, 'Set the "apiKey" option'],
  [{ limits: { tasks: 0 } }, '"tasks=0" is not a limit'],
  [{ translator: { provider: { name: 'mine', send() {} } } }, 'Give built-in providers by name'],
])('%j is refused', async (options, message) => {
  await expect(createServer({ port: 0, translator: translator(), ...options })).rejects.toThrow(message);
});
