import { beforeAll, expect, test } from 'vitest';
import { folder } from '../support/command.ts';
import { batch, PARENT, provider, ru, serve, until } from '../support/server.ts';

const OPERATOR = { 'x-api-key': 'the-key-of-the-operator' };

let server;
let failing = false;
let [ours, theirs] = [];

async function keyFor(grant, by = OPERATOR) {
  const { body } = await server.call('POST /api/keys', { name: '', role: 'admin', ...grant }, by);
  return body.secret ? { 'x-api-key': body.secret } : body.error;
}
const upload = async (name, text, key = ours) =>
  (await server.call(`POST /api/uploads?name=${encodeURIComponent(name)}`, text, key)).body;
const ended = (name) =>
  until(async () => {
    const { body } = await server.call(`GET /api/jobs/${name}`, undefined, ours);
    return body.endedAt && body;
  });

beforeAll(async () => {
  const azure = await provider({ fault: ({ texts }) => failing && texts.includes('Poison') && 'refused' });
  const cwd = folder({ 'buckets/in/a.txt': 'Fine', 'buckets/in/b.txt': 'Poison', 'buckets/out/.keep': '' });
  const env = { ...azure.env, WORDFERRY_API_KEY: OPERATOR['x-api-key'] };
  server = await serve({ cwd, env, args: ['--limit', 'upload-bytes=200000,stored-bytes=400000'] });
  ours = await keyFor({ project: 'demo', buckets: ['in', 'out'] });
  theirs = await keyFor({ project: 'other', buckets: ['*'] });
});

test("one project never reaches another's uploads, jobs, glossaries, usage or keys", async () => {
  const { id } = await upload('../a*.txt', 'Hello');
  const order = { uploads: [id], source: 'en', targets: ['ru'] };
  const { name } = (await server.call('POST /api/jobs', order, ours)).body;
  const glossary = (await server.call('POST /api/glossaries', { name: 'Terms', languages: ['en', 'ru'] }, ours)).body;
  const [key] = (await server.call('GET /api/keys', undefined, ours)).body.keys;
  await ended(name);
  expect((await server.call(`GET /api/jobs/${name}/files/0/ru`, undefined, ours)).body).toBe(ru('Hello'));

  for (const [route, body] of [
    ['POST /api/estimates', order],
    ['POST /api/jobs', order],
    ...['', '/zip', '/files/0/ru', '/files/0/ru/segments'].map((path) => [`GET /api/jobs/${name}${path}`]),
    ...['cancel', 'retry', 'retry/estimate', 'files/0/ru/corrections'].map((path) => [
      `POST /api/jobs/${name}/${path}`,
      {},
    ]),
    ...['entries', 'export'].map((path) => [`GET /api/glossaries/${glossary.id}/${path}`]),
    ...['export', 'files/0/ru/segments/0/suggestions'].map((path) => [`GET /api/jobs/${name}/${path}`]),
    ...['PUT', 'DELETE'].map((method) => [`${method} /api/jobs/${name}/files/0/ru/segments/0/correction`, {}]),
    [`POST /api/jobs/${name}/replacements`, { language: 'ru', find: 'a', replace: 'b' }],
    [`POST /api/jobs/${name}/import`, { upload: id }],
    [`PATCH /api/jobs/${name}/files/0`, { dropped: true }],
    ['POST /api/glossaries/preview', { upload: id }],
    [`POST /api/glossaries/${glossary.id}/edits`, { now: { terms: { en: 'a', ru: 'б' } } }],
    [`DELETE /api/keys/${key.id}`],
  ]) {
    expect((await server.call(route, body, theirs)).status, route).toBe(404);
  }
  for (const list of ['jobs', 'glossaries', 'usage']) {
    expect((await server.call(`GET /api/${list}`, undefined, theirs)).body[list]).toEqual([]);
  }
  expect((await server.call('GET /api/projects', undefined, theirs)).body.projects).toEqual(['other']);
  const throughGoogle = batch('store://web/**', 'gs://out/taken/');
  expect(
    (await server.call('POST /v3/projects/other/locations/us-central1:batchTranslateText', throughGoogle, theirs))
      .status,
  ).toBe(403);
});

test('a key cannot grant more than it has', async () => {
  expect(await keyFor({ project: 'other' }, ours)).toMatchObject({ code: 403 });
  for (const place of ['*', 'private']) expect(await keyFor({ buckets: [place] }, ours)).toMatchObject({ code: 403 });
  const thrifty = await keyFor({ buckets: ['in/team'], quotas: ['100/day'], maxCharacters: 50 }, ours);
  const { body } = await server.call('POST /api/keys', { name: '', role: 'user', maxCharacters: 999 }, thrifty);
  expect(body.key).toMatchObject({ maxCharacters: 50, quotas: [], maker: expect.any(String) });
});

test("a batch of Google's API is listed and retried, and its files need the key's buckets", async () => {
  failing = true;
  const operation = await server.submit(batch('gs://in/*.txt', 'gs://out/first/'), 'batchTranslateText', ours);
  const name = operation.name.replace(`${PARENT}/operations/`, '');
  expect(await ended(name)).toMatchObject({
    unfinished: 1,
    files: [{ name: 'gs://in/a.txt' }, { outputs: [{ delivered: false }] }],
  });
  const fenced = await keyFor({ project: 'demo' });
  for (const route of [
    `GET /api/jobs/${name}/files/0/ru`,
    `GET /api/jobs/${name}/files/0/ru/segments`,
    `POST /api/jobs/${name}/retry`,
  ]) {
    expect((await server.call(route, undefined, fenced)).status, route).toBe(403);
  }

  failing = false;
  const retry = await ended((await server.call(`POST /api/jobs/${name}/retry`, undefined, ours)).body.name);
  expect(retry).toMatchObject({ state: 'SUCCEEDED', unfinished: 0, files: [{ name: 'gs://in/b.txt' }] });
  expect(await ended(name)).toMatchObject({ state: 'SUCCEEDED', unfinished: 0, fileCount: 2 });
  expect(server.read('out/first/retry-1/in_b_ru_translations.txt')).toBe(ru('Poison'));
  expect(await server.operation(operation.name, ours)).toMatchObject({ metadata: { failedCharacters: '6' } });
});

test('a correction that loses a code is refused', async () => {
  const { id } = await upload('a.txt', 'Hello {name}');
  const { name } = (await server.call('POST /api/jobs', { uploads: [id], source: 'en', targets: ['ru'] }, ours)).body;
  await ended(name);
  const edition = `/api/jobs/${name}/files/0/ru`;
  const [{ source }] = (await server.call(`GET ${edition}/segments`, undefined, ours)).body.segments;
  const { body } = await server.call(`POST ${edition}/corrections`, { from: 'en', source, target: ['Привет'] }, ours);
  expect(body.error).toMatchObject({ code: 400, message: expect.stringContaining('is lost') });
});

test('an upload comes back whole, within the limits of a file and of a project', async () => {
  const key = await keyFor({ project: 'full' });
  const text = 'a '.repeat(90_000);
  expect((await upload('large.txt', text + text, key)).error).toMatchObject({
    code: 413,
    message: expect.stringContaining('upload-bytes'),
  });
  const { id } = await upload('one.txt', text, key);
  const estimate = await server.call('POST /api/estimates', { uploads: [id], source: 'en', targets: ['ru'] }, key);
  expect(estimate.body.totals.characters).toBe(text.trim().length);
  await upload('two.txt', text, key);
  expect((await upload('three.txt', text, key)).error.message).toContain('storage is full');
});

test('the page needs no key, and may load only its own files', async () => {
  const { status, headers, body } = await server.call('GET /');
  expect([status, headers.get('content-security-policy')]).toEqual([
    200,
    expect.stringMatching(/^default-src 'none'; script-src 'self';/),
  ]);
  expect(body).not.toMatch(/https?:|<script(?![^>]* src=)/);
});

test("a job's review and download change only by its own corrections, and always agree", async () => {
  const start = async (file) => {
    const { id } = await upload(file, 'Good day, {name}\n\nSleep well\n\nGood day, {user}\n');
    const { name } = (await server.call('POST /api/jobs', { uploads: [id], source: 'en', targets: ['ru'] }, ours)).body;
    await ended(name);
    return `/api/jobs/${name}/files/0/ru`;
  };
  const segmentsOf = async (path) => (await server.call(`GET ${path}/segments`, undefined, ours)).body.segments;
  const download = async (path) => (await server.call(`GET ${path}`, undefined, ours)).body;
  const [first, second] = [await start('first.txt'), await start('second.txt')];
  const [before, downloaded] = [await segmentsOf(second), await download(second)];
  const correct = (path, { source }, target) =>
    server.call(`POST ${path}/corrections`, { from: 'en', source, target }, ours);

  await correct(first, before[0], [{ kind: 'word', id: 1 }, ', привет']);
  expect((await segmentsOf(first)).map(({ corrected }) => corrected)).toEqual([true, false, true]);
  expect(await download(first)).toBe(`{name}, привет\n\n${before[1].target}\n\n{user}, привет\n`);
  expect(await segmentsOf(second)).toEqual(before);

  await correct(second, before[1], ['Спите']);
  expect(await download(second)).toBe(downloaded.replace(before[1].target, 'Спите'));
});

test('of two retries at once, one starts', async () => {
  const { id } = await upload('broken.json', '{');
  const { name } = (await server.call('POST /api/jobs', { uploads: [id], source: 'en', targets: ['ru'] }, ours)).body;
  await ended(name);
  const replacements = { 0: (await upload('mended.json', '{"a": "Once"}')).id };
  const replies = await Promise.all(
    [1, 2].map(() => server.call(`POST /api/jobs/${name}/retry`, { replacements }, ours)),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 400]);
});

test("typed text is held to its key's limits, and its estimate knows what is left", async () => {
  const key = await keyFor({ project: 'typed', quotas: ['15/day'], maxCharacters: 12 });
  const send = async (route, text) =>
    (await server.call(`POST /api/${route}`, { text, source: 'en', targets: ['ru'] }, key)).body;
  expect((await send('translations', 'Thirteen here')).error.message).toContain('the limit is 12');
  expect((await send('translations', 'Good night')).translations).toMatchObject([{ text: ru('Good night') }]);
  expect(await send('estimates', 'Good day')).toMatchObject({
    balances: [{ left: 5 }],
    refusal: expect.stringContaining('what is left is 5'),
  });
  expect((await send('translations', 'Good day')).error.code).toBe(429);
});

test("an upload's folders cannot lead out of its own", async () => {
  const { body } = await server.call('POST /api/uploads?name=a.txt&folder=/../docs//./', 'Hello', ours);
  expect(body.name).toBe('file/docs/file/a.txt');
  const order = { uploads: [body.id.replace('file', '..')], targets: ['ru'] };
  expect((await server.call('POST /api/estimates', order, ours)).status).toBe(400);
});
