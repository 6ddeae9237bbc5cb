import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../support/server.ts';

test('a stalled body gives way to one that is moving', async () => {
  const server = await serve({ args: ['--provider', 'pseudo', '--limit', 'body-bytes=100000,arriving-bytes=150000'] });
  const stalled = connect(Number(new URL(server.url).port), '127.0.0.1');
  onTestFinished(() => void stalled.destroy());
  stalled.write(`POST /language/translate/v2 HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\n\r\n`);
  await new Promise((written) => stalled.write('a'.repeat(90_000), written));
  await server.call('GET /healthz');

  const refusal = once(stalled, 'data');
  const request = { q: 'Hello', source: 'en', target: 'de', padding: 'a'.repeat(90_000) };
  expect((await server.call('POST /language/translate/v2', request)).status).toBe(200);
  expect(String(await refusal)).toMatch(/^HTTP\/1.1 503.*server-busy/s);
});
