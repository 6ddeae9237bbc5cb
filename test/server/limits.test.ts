// Each stated limit, at it and just past it. Those that are missing here are tried beside their routes' other tests.
import { request as httpRequest } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseLimits } from '../../src/server/jobs/limits.ts';
import { folder, wordferry } from '../support/command.ts';
import { batch, PARENT, paragraphs, provider, ru, serve, until } from '../support/server.ts';

const LIMITS = {
  'body-bytes': 100_000,
  'body-values': 200,
  'request-characters': 50,
  'request-texts': 3,
  'document-bytes': 40,
  'batch-files': 2,
  'batch-bytes': 30,
  'upload-bytes': 20_000,
  'stored-bytes': 30_000,
  glossaries: 1,
  'dataset-sentences': 2,
};
const V2 = 'POST /language/translate/v2';
const AZURE = 'POST /translate?api-version=3.0&from=en&to=ru';
const TEXT = `POST /v3/${PARENT}:translateText`;
const BATCH = `POST /v3/${PARENT}:batchTranslateText`;
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const LANGUAGES = { sourceLanguageCode: 'en', targetLanguageCode: 'ru' };
const HELLO = { q: 'Hello', source: 'en', target: 'ru' };

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const limitFlags = (limits) => Object.entries(limits).flatMap(([name, amount]) => ['--limit', `${name}=${amount}`]);

let server;
let azure;
let destinations = 0;
const submit = (inputs) => server.call(BATCH, batch(inputs, `gs://out/${destinations++}/`));

async function importPairs(dataset, content) {
  const name = `${PARENT}/adaptiveMtDatasets/${dataset}`;
  await server.call(`POST /v3/${PARENT}/adaptiveMtDatasets`, { name, ...LANGUAGES });
  const fileInputSource = { displayName: 'pairs.tsv', content: btoa(content) };
  return server.call(`POST /v3/${name}:importAdaptiveMtFile`, { fileInputSource });
}

/** Sends no length, and no more of the body than it is given. */
function streamed(path, headers = {}) {
  const request = httpRequest(server.url + path, { method: 'POST', headers, agent: false });
  const status = new Promise((resolve) => request.on('response', (reply) => resolve(reply.resume().statusCode)));
  return Object.assign(
    request.on('error', () => {}),
    { status },
  );
}

beforeAll(async () => {
  azure = await provider();
  const cwd = folder({
    'buckets/in/30.txt': 'a'.repeat(30),
    'buckets/in/31.txt': 'a'.repeat(31),
    [`buckets/in/${'a'.repeat(21)}.md`]: 'Text.',
    'buckets/out/.keep': '',
  });
  server = await serve({ cwd, env: azure.env, args: limitFlags(LIMITS) });
});

it('has the defaults that the manual states', () => {
  const megabytes = 2 ** 20;
  expect(parseLimits([])).toEqual({
    arrivingBytes: 128 * megabytes,
    ...{ bodyBytes: 32 * megabytes, bodyValues: 250_000, requestCharacters: 100_000, requestTexts: 1024 },
    ...{ waitingRequests: 2000, documentBytes: 20 * megabytes, batchTargets: 10, batchFiles: 100 },
    ...{ batchCharacters: 1e8, batchBytes: 1024 * megabytes, batchOfficeBytes: 100 * megabytes, taskCharacters: 1e6 },
    ...{ tasks: 4, leaseSeconds: 20, uploadBytes: 100 * megabytes, storedBytes: 10_240 * megabytes },
    ...{ glossaries: 10_000, datasetSentences: 30_000, retentionDays: 30 },
  });
});

it.each([
  ['bytes in a body', 100_000, /body-bytes/, (count) => server.call(V2, JSON.stringify(HELLO).padEnd(count))],
  ['values in JSON', 200, /body-values/, (count) => server.call(V2, { ...HELLO, more: Array(count - 5).fill(0) })],
  [
    'fields in a form',
    200,
    /body-values/,
    (count) => server.call(V2, `${'a=b&'.repeat(count - 3)}q=Good+day&source=en&target=ru`, FORM),
  ],
  ['characters in v2', 50, /request-characters/, (count) => server.call(V2, { ...HELLO, q: '😀'.repeat(count) })],
  [
    'characters in v3',
    50,
    /request-characters/,
    (count) => server.call(TEXT, { ...LANGUAGES, contents: ['a', 'b'.repeat(count - 1)] }),
  ],
  ['texts in v2', 3, /request-texts/, (count) => server.call(V2, { ...HELLO, q: Array(count).fill('a') })],
  ['characters of context', 2000, /context/, (count) => server.call(V2, { ...HELLO, context: 'a'.repeat(count) })],
  [
    'labels',
    64,
    /more than 64 labels/,
    (count) => {
      const labels = Object.fromEntries(times(count, (at) => [`label-${at}`, '']));
      return server.call(TEXT, { ...LANGUAGES, contents: ['a'], labels });
    },
  ],
  [
    "languages on Azure's route",
    200,
    /more than 200 languages/,
    (count) => server.call(AZURE + ',ru'.repeat(count - 1), [{ text: 'a' }]),
  ],
  [
    'bytes in a document',
    40,
    /document-bytes/,
    (count) => {
      const documentInputConfig = { mimeType: 'text/plain', content: btoa('a'.repeat(count)) };
      return server.call(`POST /v3/${PARENT}:translateDocument`, { ...LANGUAGES, documentInputConfig });
    },
  ],
  ['bytes of sentence pairs', 40, /document-bytes/, (count) => importPairs(count, 'Yes\t'.padEnd(count, 'a'))],
  [
    'pairs in a dataset',
    2,
    /dataset-sentences/,
    (count) => importPairs('pairs', 'Yes\tDa\n'.repeat(count === 2 ? 2 : 1)),
  ],
  ['bytes in a batch', 30, /batch-bytes/, (count) => submit(`gs://in/${count}.txt`)],
  [
    'different inputs in a batch',
    20,
    /21 inputs.*batch-files/,
    (count) => submit(times(2 * count, (at) => `gs://in/a${'a'.repeat(at % count)}*`)),
  ],
  [
    'glossaries',
    1,
    /the limit named glossaries/,
    () => server.call(`POST /v3/${PARENT}/glossaries`, { languagePair: LANGUAGES }),
  ],
  ['days of usage', 366, /days/, (count) => server.call(`GET /api/usage?days=${count}`)],
])('takes %s up to %i, and refuses one more', async (_, most, message, send) => {
  expect((await send(most)).status).toBe(200);
  const { status, body } = await send(most + 1);
  expect([status, body.error.message]).toEqual([expect.toBeOneOf([400, 413]), expect.stringMatching(message)]);
});

describe('a body', () => {
  it("is held to its nesting and its values on the page's routes too, which take only JSON", async () => {
    const messageOf = async (body) => (await server.call('POST /api/jobs', body)).body.error.message;
    expect(await messageOf(`${'['.repeat(33)}${']'.repeat(33)}`)).toContain('nested more than 32 deep');
    expect(await messageOf({ uploads: Array(199).fill(0) })).toContain('body-values');
    for (const type of ['text/plain', 'text/plain; application/json', FORM['content-type']]) {
      expect((await server.call('POST /api/jobs', '{}', { 'content-type': type })).status).toBe(415);
    }
  });

  it('is held to its bytes and its values over gRPC', async () => {
    const translate = (contents) => server.client('grpc').translateText({ parent: PARENT, ...LANGUAGES, contents });
    await expect(translate(['a'.repeat(100_000)])).rejects.toThrow(/RESOURCE_EXHAUSTED.*100000/);
    await expect(translate(Array(197).fill('a'))).rejects.toThrow('request-texts');
    await expect(translate(Array(198).fill('a'))).rejects.toThrow('body-values');
  });

  it.each([
    ['/language/translate/v2', 100_001],
    ['/api/uploads?name=a.txt', 20_001],
  ])('of unknown length is refused at %s before it ends', async (path, bytes) => {
    const request = streamed(path);
    request.write('a'.repeat(bytes));
    expect(await request.status).toBe(413);
    request.destroy();
  });

  it('is not quoted whole in an error', async () => {
    const { message } = (await server.call(TEXT, { ['a'.repeat(50_000)]: 1 })).body.error;
    expect(message).toMatch(/^Unknown name "a{1,1000}…a{1,1000}"\. Use one of/);
  });
});

it('refuses a query past 16 KB', async () => {
  expect((await server.call(`GET /language/translate/v2?target=ru&q=${'a'.repeat(16_384)}`)).status).toBe(431);
});

it("holds an upload to the project's storage as it stands when the upload ends", async () => {
  const project = { 'x-goog-user-project': 'crowded' };
  const slow = streamed('/api/uploads?name=slow.txt', { ...project, expect: '100-continue' });
  await new Promise((resolve) => slow.on('continue', resolve));
  slow.write('a'.repeat(10_000));
  expect((await server.call('POST /api/uploads?name=quick.txt', 'a'.repeat(20_000), project)).status).toBe(200);
  expect(await slow.end('a').status).toBe(413);
});

it("keeps a request's own id only if it has 8 to 64 characters", async () => {
  const isKept = async (id) =>
    (await server.call('GET /healthz', undefined, { 'x-request-id': id })).headers.get('x-request-id') === id;
  expect(await Promise.all([7, 8, 64, 65].map((length) => isKept('a'.repeat(length))))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

it("refuses to start with an operator's key of 15 characters", async () => {
  const { code, stderr } = await wordferry(['serve', '--port', '0'], { env: { WORDFERRY_API_KEY: 'a'.repeat(15) } });
  expect([code, stderr]).toEqual([2, expect.stringContaining('at least 16')]);
});

describe('with the usual limits', () => {
  const OPERATOR = { 'x-api-key': 'a'.repeat(16) };
  let usual;
  beforeAll(async () => {
    usual = await serve({ env: { ...azure.env, WORDFERRY_API_KEY: OPERATOR['x-api-key'] } });
  });

  it("holds a key to its requests' rate", async () => {
    const { secret } = (await usual.call('POST /api/keys', { name: '', role: 'user', quotas: ['3req/h'] }, OPERATOR))
      .body;
    const replies = await Promise.all(times(4, () => usual.call(V2, HELLO, { 'x-api-key': secret })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 429]);
  });

  it("keeps the order of a request on Azure's route that is run in parts", async () => {
    const texts = times(10_001, (at) => ({ text: at % 5000 ? '' : `Text ${at}` }));
    const { body } = await usual.call(`${AZURE},uk`, texts, OPERATOR);
    expect(body.map(({ translations }) => translations[0].text)).toEqual(texts.map(({ text }) => ru(text)));
  });

  it('reviews 2,000 segments at a time', async () => {
    const call = async (route, body = undefined) => (await usual.call(route, body, OPERATOR)).body;
    const { id } = await call('POST /api/uploads?name=long.txt', paragraphs(2001));
    const { name } = await call('POST /api/jobs', { uploads: [id], source: 'en', targets: ['ru'] });
    await until(async () => (await call(`GET /api/jobs/${name}`)).endedAt);
    const page = (offset) => call(`GET /api/jobs/${name}/files/0/ru/segments?offset=${offset}`);
    expect([(await page(0)).segments.length, (await page(2000)).segments.length]).toEqual([2000, 1]);
  });
});

it('runs no more tasks at a time than its limit', async () => {
  const { env, bill } = await provider({ fault: () => 'hang' });
  const files = Object.fromEntries(times(3, (at) => [`buckets/in/${at}.txt`, paragraphs(at + 1, 'abc'[at])]));
  const busy = await serve({ cwd: folder({ ...files, 'buckets/out/.keep': '' }), env, args: limitFlags({ tasks: 2 }) });
  const operations = [];
  for (const at of [0, 1, 2]) {
    operations.push(await busy.submit(batch(`gs://in/${at}.txt`, `gs://out/${at}/`)));
    await until(() => bill.received >= Math.min(at + 1, 2));
  }
  const charactersOf = async ({ name }) => (await busy.operation(name)).metadata.totalCharacters;
  // Long enough for the queue to look again.
  await setTimeout(1500);
  expect(await charactersOf(operations[2])).toBe('0');
  await busy.call(`POST /v3/${operations[0].name}:cancel`, {});
  await until(() => bill.received === 3);
});
