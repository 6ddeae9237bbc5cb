import { readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BINDINGS } from '../../dist/server/google/bindings.js';
import { RPCS } from '../../dist/server/google/protos.js';
import { createKey, ROLES } from '../../src/store/keys.ts';
import { openSqlite } from '../../src/store/sqlite.ts';
import { folder, wordferry } from '../support/command.ts';
import { batch, grpc, PARENT, provider, serve, until } from '../support/server.ts';

const OPERATOR = 'the-key-of-the-operator';
const V2 = 'POST /language/translate/v2';
const HELLO = { q: 'Hello', source: 'en', target: 'ru' };

/** Stated here by the kind of method, apart from the server's own table. */
function roleOf(method) {
  if (/Model|Examples|^(?:Romanize|Refine|ExportData|ImportData)|Location|^[A-Z][a-z]+Datasets?$/.test(method))
    return undefined;
  if (/^(?:Get|List|Wait)/.test(method)) return 'viewer';
  return /^(?:Create|Update|Delete|Import)/.test(method) ? 'editor' : 'user';
}
const below = (role) => ROLES.slice(0, Math.max(0, ROLES.indexOf(role)));
const resourceOf = ({ template }) => /=([^}]+)\}/.exec(template)[1].replace('*', 'demo').replaceAll('*', '1');

let server;
let azure;
const keys = {};
const as = (name) => (name ? { 'x-api-key': keys[name] ?? name } : {});

beforeAll(async () => {
  azure = await provider();
  const cwd = folder({
    'buckets/in/team/a.txt': 'Text.',
    'buckets/in/teammate/a.txt': 'Text.',
    'buckets/in/g.csv': 'a,b',
    'buckets/out/.keep': '',
  });
  const store = await openSqlite(join(cwd, '.state/wordferry.db'));
  const make = async (name, grant) => {
    keys[name] = (
      await createKey(store.db, { name, project: 'demo', role: 'user', buckets: ['*'], quotas: [], ...grant })
    ).secret;
  };
  for (const role of ROLES) await make(role, { role });
  await make('stranger', { project: 'other', role: 'admin' });
  await make('fenced', { role: 'editor', buckets: ['in/team', 'gs://out'] });
  await make('thrifty', { maxCharacters: 8, quotas: [{ amount: 12, unit: 'characters', windowMs: 3_600_000 }] });
  await store.close();
  server = await serve({ cwd, env: { ...azure.env, WORDFERRY_API_KEY: OPERATOR } });
});

describe('every route and method', () => {
  /** `send(key)` gives one of `codes`: for no key, for a refused one, and for a method that is not served. */
  async function walk(label, role, send, codes) {
    for (const key of [undefined, 'wf_not_a_key']) expect(await send(key), `${label} with ${key}`).toBe(codes.unknown);
    for (const key of [...below(role), 'stranger']) expect(await send(key), `${label} as ${key}`).toBe(codes.denied);
    const admitted = await send(role ?? 'viewer');
    if (role) expect(Object.values(codes), label).not.toContain(admitted);
    else expect(admitted, label).toBe(codes.unserved);
  }

  it('of REST needs a key, its project and its role', async () => {
    expect(BINDINGS.length).toBeGreaterThan(120);
    for (const binding of BINDINGS) {
      const route = `${binding.verb} ${binding.template.replace(/\{.*\}/, resourceOf(binding))}`;
      const send = async (key) => (await server.call(route, binding.body ? {} : undefined, as(key))).status;
      await walk(route, roleOf(binding.rpc.name), send, { unknown: 401, denied: 403, unserved: 501, broken: 500 });
    }
  });

  it('of gRPC needs a key, its project and its role', async () => {
    const client = new grpc.Client(`127.0.0.1:${server.grpcPort}`, grpc.credentials.createInsecure());
    const same = (bytes) => bytes;
    for (const rpc of RPCS) {
      const binding = BINDINGS.find((candidate) => candidate.rpc === rpc);
      const path = binding.variable.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()).split('.');
      const message = Buffer.from(
        rpc.request.encode(path.reduceRight((inner, name) => ({ [name]: inner }), resourceOf(binding))).finish(),
      );
      const send = (key) =>
        new Promise((resolve) => {
          const metadata = grpc.Metadata.fromHttp2Headers(as(key));
          client.makeUnaryRequest(rpc.path, same, same, message, metadata, (error) => resolve(error?.code ?? 0));
        });
      await walk(rpc.path, roleOf(rpc.name), send, { unknown: 16, denied: 7, unserved: 12, broken: 13 });
    }
    client.close();
  });

  it('beside those needs a key and its role, unless it is known to be public', async () => {
    const { paths } = (await server.call('GET /openapi.json')).body;
    const open = [];
    for (const [path, operations] of Object.entries(paths).filter(([path]) => !path.startsWith('/v3'))) {
      for (const [verb, { 'x-role': role }] of Object.entries(operations)) {
        const send = async (key) =>
          (await server.call(`${verb.toUpperCase()} ${path.replace(/\{\w+\}/g, '1')}`, undefined, as(key))).status;
        if ((await send()) !== 401) open.push(path);
        for (const key of below(role)) expect(await send(key), `${path} as ${key}`).toBe(403);
      }
    }
    expect(open.sort()).toEqual(['/healthz', '/openapi.json', '/readyz']);
    expect([
      paths['/translate'].post['x-role'],
      paths['/language/translate/v2'].get['x-role'],
      paths['/metrics'].get['x-role'],
    ]).toEqual(['user', 'user', 'admin']);
  });
});

describe('a key', () => {
  it('comes in any of its forms', async () => {
    for (const [query, headers] of [
      ['', { authorization: `Bearer ${keys.user}` }],
      ['', { 'x-goog-api-key': keys.user, authorization: 'Bearer a-token-for-google' }],
      ['', { 'ocp-apim-subscription-key': keys.user }],
      [`?key=${keys.user}`, {}],
      ['', as(OPERATOR)],
    ]) {
      expect((await server.call(V2 + query, HELLO, headers)).status).toBe(200);
    }
  });

  it("sees none of another project's memory, jobs or glossaries", async () => {
    const text = { ...HELLO, q: 'A private text' };
    await server.call(V2, text, as('user'));
    const statusFor = async (key, more = {}) =>
      (await server.call(V2, text, { ...as(key), ...more })).headers.get('x-cache-status');
    expect([await statusFor('editor'), await statusFor('stranger', { 'x-goog-user-project': 'demo' })]).toEqual([
      'hit',
      'miss',
    ]);

    const { name } = await server.submit(
      batch('gs://in/team/a.txt', 'gs://out/private/'),
      'batchTranslateText',
      as('user'),
    );
    const glossary = {
      name: `${PARENT}/glossaries/g`,
      languagePair: { sourceLanguageCode: 'en', targetLanguageCode: 'ru' },
    };
    expect((await server.call(`POST /v3/${PARENT}/glossaries`, glossary, as('editor'))).status).toBe(200);
    const other = PARENT.replace('demo', 'other');
    const stranger = (route, body = undefined) => server.call(route, body, as('stranger'));
    expect((await stranger(`GET /v3/${name.replace('demo', 'other')}`)).status).toBe(404);
    expect((await stranger(`GET /v3/${other}/operations`)).body.operations).toEqual([]);
    expect((await stranger(`GET /v3/${other}/glossaries`)).body.glossaries).toEqual([]);
    const borrowing = {
      contents: ['a'],
      sourceLanguageCode: 'en',
      targetLanguageCode: 'ru',
      glossaryConfig: { glossary: glossary.name },
    };
    expect((await stranger(`POST /v3/${other}:translateText`, borrowing)).status).toBe(403);
    expect((await stranger(V2, { ...HELLO, glossary: glossary.name })).status).toBe(404);
  });

  it('uses only its own buckets', async () => {
    const statusOf = async (route, body) =>
      (await server.call(`POST /v3/${PARENT}${route}`, body, as('fenced'))).status;
    const submit = (...request) => statusOf(':batchTranslateText', batch(...request));
    expect(await submit('gs://in/team/*', 'gs://out/fenced/')).toBe(200);
    for (const input of ['gs://in/teammate/a.txt', 'gs://in/team*/a.txt', 'gs://in/**'])
      expect(await submit(input, 'gs://out/no/')).toBe(403);
    for (const output of ['gs://in/no/', 's3://out/no/']) expect(await submit('gs://in/team/*', output)).toBe(403);

    const from = (inputUri) => ({ gcsSource: { inputUri } });
    const languages = { sourceLanguageCode: 'en', targetLanguageCode: 'ru' };
    expect(await statusOf('/glossaries', { languagePair: languages, inputConfig: from('gs://in/g.csv') })).toBe(403);
    expect(await statusOf(':translateDocument', { ...languages, documentInputConfig: from('gs://in/g.csv') })).toBe(
      403,
    );
    const outside = { gcsDestination: { outputUriPrefix: 'gs://in/' } };
    expect(
      await statusOf(':translateDocument', {
        ...languages,
        documentInputConfig: from('gs://in/team/a.txt'),
        documentOutputConfig: outside,
      }),
    ).toBe(403);
    await statusOf('/adaptiveMtDatasets', { name: `${PARENT}/adaptiveMtDatasets/d`, ...languages });
    expect(
      await statusOf('/adaptiveMtDatasets/d:importAdaptiveMtFile', { gcsInputSource: { inputUri: 'gs://in/g.csv' } }),
    ).toBe(403);
  });

  it('is held to its limits, in a batch too', async () => {
    const send = (q) => server.call(V2, { ...HELLO, q }, as('thrifty'));
    const long = await send('Nine long');
    expect([long.status, long.headers.get('x-chars-limit')]).toEqual([400, '8']);
    expect((await send('Eight ok')).status).toBe(200);
    const spent = await send('Hello');
    expect(spent.status).toBe(429);
    expect(Number(spent.headers.get('retry-after'))).toBeGreaterThan(3000);
    const operation = await server.submit(
      batch('gs://in/team/a.txt', 'gs://out/thrifty/'),
      'batchTranslateText',
      as('thrifty'),
    );
    expect((await server.finished(operation, as('thrifty'))).error.code).toBe(8);
  });

  it('is made, listed and revoked by the command, and never stored in clear', async () => {
    const run = (...args) => wordferry(['keys', ...args], { cwd: server.cwd });
    const secret = (
      await run('create', 'shop', '--project', 'shop', '--bucket', 'in/team', '--quota', '600req/min')
    ).stdout.trim();
    expect((await server.call(V2, HELLO, as(secret))).status).toBe(200);
    const id = secret.split('_')[1];
    expect((await run('revoke', id)).code).toBe(0);
    await until(async () => (await server.call(V2, HELLO, as(secret))).status === 401);
    expect((await run('list', '--project', 'shop')).stdout).toMatch(
      new RegExp(`${id} +shop +shop +user +in/team +600 requests/60s +revoked`),
    );
    for (const file of ['wordferry.db', 'wordferry.db-wal'])
      expect(readFileSync(join(server.cwd, '.state', file)).includes(secret.slice(-30))).toBe(false);
    expect(await run('create', '--role', 'king')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('viewer, user, editor, admin'),
    });
  });
});

describe('with no key', () => {
  it('the server refuses foreign hosts and origins, until the first key locks it', async () => {
    const open = await serve({ env: azure.env });
    const statusWith = (headers) =>
      new Promise((resolve) =>
        httpRequest(`${open.url}/language/translate/v2/languages`, { headers }, (reply) =>
          resolve(reply.resume().statusCode),
        ).end(),
      );
    for (const headers of [{}, { host: 'localhost:80' }, { origin: open.url }])
      expect(await statusWith(headers)).toBe(200);
    for (const headers of [
      { host: 'example.com' },
      { host: '127.0.0.1.example.com' },
      { origin: 'https://example.com' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site' },
    ]) {
      expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
    }
    await wordferry(['keys', 'create'], { cwd: open.cwd });
    await until(async () => (await statusWith({})) === 401);
  });
});
