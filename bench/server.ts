// Remembered translations against a bare Fastify route, and their latency beside a large batch of documents.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import autocannon from 'autocannon';
import { docx, paragraph, run } from '../test/support/office.ts';
import { COMMAND, median, workFolder } from './support/process.ts';
import { Prose } from './support/prose.ts';
import { report } from './support/report.ts';

const ROUNDS = 5;
const ROUND_SECONDS = 3;
const CONNECTIONS = 16;
const TEXTS = 100_000;
const DOCUMENTS = 100;
const DOCUMENT_CHARACTERS = 400_000;
const KEY = 'the-key-of-the-benchmark';
const V2 = '/language/translate/v2';
const HEADERS = { 'content-type': 'application/json', 'x-api-key': KEY };

const prose = new Prose();
const documentOf = (): Uint8Array =>
  docx(
    prose
      .page(DOCUMENT_CHARACTERS)
      .trim()
      .split('\n\n')
      .map((text) => paragraph(run(text.slice(0, 4), '<w:b/>'), text.slice(4))),
  );
const cwd = workFolder([
  ['buckets/out/.keep', ''],
  ...Array.from({ length: DOCUMENTS }, (_, at) => [`buckets/in/${at}.docx`, documentOf()] as const),
]);
const children: ChildProcess[] = [];
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

async function start(...args: string[]): Promise<string> {
  const env = { HOME: cwd, WORDFERRY_HOME: join(cwd, '.state'), WORDFERRY_API_KEY: KEY };
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'ignore', 'pipe'] });
  children.push(child);
  const said = String(await once(child.stderr, 'data'));
  const url = /Serving (http:[/\d.:]*\d)/.exec(said)?.[1];
  if (!url) throw new Error(said);
  return url;
}

// biome-ignore lint/suspicious/noExplicitAny: replies of several shapes
async function call(url: string, body?: object): Promise<any> {
  const reply = await fetch(url, { method: body ? 'POST' : 'GET', headers: HEADERS, body: JSON.stringify(body) });
  if (!reply.ok) throw new Error(await reply.text());
  return reply.json();
}

const requestFor = (q: string | string[]): object => ({ q, source: 'en', target: 'de', format: 'text' });

/** `count` texts that the server has translated before, as a function that deals one connection's next requests. */
async function remembered(url: string, count: number): Promise<() => object[]> {
  const texts = Array.from({ length: count }, () => prose.sentence(60));
  for (let at = 0; at < count; at += 1000) await call(url + V2, requestFor(texts.slice(at, at + 1000)));
  const hand = Math.ceil(count / CONNECTIONS);
  let dealt = 0;
  return () => {
    const start = (dealt++ % CONNECTIONS) * hand;
    // Each round starts elsewhere in the hand, so that it does not repeat the last one's texts.
    const own = texts.slice(start, start + hand);
    own.push(...own.splice(0, Math.floor((hand * Math.floor((dealt - 1) / CONNECTIONS)) / ROUNDS) % hand));
    return own.map((text) => ({ method: 'POST', path: V2, headers: HEADERS, body: JSON.stringify(requestFor(text)) }));
  };
}

/** Each connection sends its next request when its last is answered. They are built beforehand, to spare the client. */
async function load(url: string, deal: () => object[]): Promise<{ rate: number; p99: number }> {
  const times: number[] = [];
  const setupClient = (client: { setRequests(requests: object[]): void }): void => client.setRequests(deal());
  const firing = autocannon({ url, connections: CONNECTIONS, duration: ROUND_SECONDS, setupClient });
  let firstAt: number | undefined;
  firing.once('response', () => {
    firstAt = performance.now();
  });
  firing.on('response', (_client: unknown, _status: number, _bytes: number, ms: number) => times.push(ms));
  const { non2xx, errors } = await firing;
  if (non2xx + errors > 0) throw new Error(`${non2xx + errors} requests failed.`);
  return {
    rate: (times.length * 1000) / (performance.now() - (firstAt ?? 0)),
    p99: times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)] as number,
  };
}

const bare = await start(fileURLToPath(new URL('support/bare-route.mjs', import.meta.url)));
const server = await start(COMMAND, 'serve', '--port', '0', '--provider', 'pseudo', '--buckets', 'buckets');
const texts = await remembered(server, TEXTS);
for (const url of [bare, server]) await load(url, texts);

const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  rounds.push({ bare: await load(bare, texts), idle: await load(server, texts) });
}

const { name } = await call(`${server}/v3/projects/bench/locations/here:batchTranslateDocument`, {
  sourceLanguageCode: 'en',
  targetLanguageCodes: ['es', 'fr', 'it', 'nl', 'pl', 'pt', 'ru', 'sv', 'tr', 'uk'],
  inputConfigs: [{ gcsSource: { inputUri: 'gs://in/*' } }],
  outputConfig: { gcsDestination: { outputUriPrefix: 'gs://out/all/' } },
});
const translated = async (): Promise<number> => {
  const { done, metadata } = await call(`${server}/v3/${name}`);
  if (done) throw new Error('The batch ended before the measurement did.');
  return Number(metadata.translatedCharacters);
};
while ((await translated()) === 0) await sleep(200);
const before = await translated();
const busy = [];
for (let round = 0; round < ROUNDS; round++) busy.push(await load(server, texts));
const progress = (await translated()) - before;

const whole = (value: number): string => Math.round(value).toLocaleString('en');
const share = median(rounds.map(({ idle, bare }) => idle.rate / bare.rate));
const rateOf = (kind: 'bare' | 'idle'): string => whole(median(rounds.map((round) => round[kind].rate)));
report({
  name: `${whole(TEXTS)} remembered texts in turn, each read from the store`,
  measured: `${share.toFixed(2)} of a bare route's rate (${rateOf('idle')} and ${rateOf('bare')} requests/s)`,
  target: 'at least 0.12',
  holds: share >= 0.12,
});
const [idle, loaded] = [median(rounds.map((round) => round.idle.p99)), median(busy.map(({ p99 }) => p99))];
report({
  name: 'their p99 beside a batch of documents',
  measured: `${(loaded / idle).toFixed(1)} times idle (${loaded.toFixed(1)} and ${idle.toFixed(1)} ms), while the batch translated ${whole(progress)} characters`,
  target: 'under 5',
  holds: loaded < 5 * idle && progress > 0,
});
// The batch is still writing into the folder that is about to be removed.
await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
process.exit();
