// The local provider through the command and the server, on generated Marian models and a hub on loopback.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { folder, wordferry } from '../support/command.ts';
import { cipherModel, shifted } from '../support/models/generate.ts';
import { COMMIT, listen, startHub } from '../support/models/hub.ts';
import { serve } from '../support/server.ts';

const [EN_ES, FI_EN] = ['Helsinki-NLP/opus-mt-en-es', 'Helsinki-NLP/opus-mt-fi-en'];
const TEXT = 'The boat leaves at noon.';
const TO_SPANISH = ['--from', 'en', '--to', 'es', TEXT];
const SPANISH = `${shifted(TEXT, 1)}\n`;

const models = {};
beforeAll(async () => {
  models[EN_ES] = await cipherModel(folder(), (letter) => shifted(letter, 1), { languages: ['eng', 'spa'] });
  models[FI_EN] = await cipherModel(folder(), (letter) => shifted(letter, 2), { languages: ['fi', 'en'] });
});

async function machine(hubOptions = {}, files = {}) {
  const [hub, cwd] = [await startHub(models, hubOptions), folder(files)];
  const cache = join(cwd, 'models');
  const env = { HF_ENDPOINT: hub.url, HF_HUB_OFFLINE: '0', WORDFERRY_MODELS: cache };
  return { hub, cwd, cache, env, run: (args, more = {}) => wordferry(args, { cwd, env: { ...env, ...more } }) };
}

describe('the default provider', () => {
  test('downloads the pinned model at its first use, and never again', async () => {
    const { hub, run } = await machine();
    const first = await run(TO_SPANISH);
    expect([first.stdout, first.code]).toEqual([SPANISH, 0]);
    expect(first.stderr).toContain(`Downloading ${EN_ES} (1 MB, licence: cc-by-4.0).`);
    expect(hub.requests[0]).toMatch(/\/revision\/[0-9a-f]{40}$/);
    hub.requests.length = 0;
    expect((await run([...TO_SPANISH, '--no-memory'])).stdout).toBe(SPANISH);
    expect(hub.requests).toEqual([]);
  });

  test('goes through English, with its formatting and its terms', async () => {
    const { run } = await machine({}, { 'terms.csv': 'fi,es\nlautta,transbordador\n' });
    const { stdout } = await run([
      '--from',
      'fi',
      '--to',
      'es',
      '--glossary',
      'terms.csv',
      'Onko lautta <b>jo</b> satamassa, {name}?',
    ]);
    expect(stdout).toBe(
      `${shifted('Onko', 3)} transbordador <b>${shifted('jo', 3)}</b> ${shifted('satamassa', 3)}, {name}?\n`,
    );
  });

  test('falls back on Apertium, and replaces its gist once the model is there', async () => {
    const config = 'from: en\nto: [es]\nfiles:\n  - { input: in, output: "{lang}/{path}" }\n';
    const files = { 'wordferry.yaml': config, 'in/a.txt': TEXT, 'in/b.json': JSON.stringify({ text: TEXT }) };
    const { run, cwd, hub } = await machine({}, files);
    const outputs = () => ['a.txt', 'b.json'].map((name) => readFileSync(join(cwd, 'es', name), 'utf8'));
    expect((await run([], { HF_HUB_OFFLINE: '1' })).stderr).toMatch(/HF_HUB_OFFLINE.*apertium took over/);
    expect([outputs(), hub.requests]).toEqual([Array(2).fill(expect.stringContaining('mediodía')), []]);
    await run([]);
    expect(outputs()).toEqual(Array(2).fill(expect.stringContaining(SPANISH.trim())));
  });

  test('does not wait for a hub that never answers', async () => {
    const { run } = await machine();
    let requests = 0;
    const { url } = await listen(() => requests++);
    const { stderr, code } = await run(
      ['-p', 'local', '--from', 'en', '--to', 'de,fr,it,nl,sv,da', '-o', '{lang}.txt', TEXT],
      {
        HF_ENDPOINT: url,
      },
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('gives no answer')]);
    expect(requests).toBeLessThanOrEqual(2);
  });

  test('plan and doctor say what would be fetched, and fetch nothing', async () => {
    const { run, hub } = await machine();
    const plan = JSON.parse((await run(['plan', '--json', '--from', 'fi', '--to', 'es', 'Hyvää huomenta'])).stdout);
    expect(plan.downloads.map(({ model }) => model)).toEqual([FI_EN, EN_ES]);
    expect((await run(['doctor', '--to', 'es'])).stdout).toContain(`would download ${EN_ES} (about 300 MB`);
    expect(hub.requests).toEqual([]);
  });
});

describe('a download', () => {
  const ADD = ['models', 'add', 'en-es'];
  const breakOff = (response, bytes) => response.write(bytes.subarray(0, 100_000), () => response.destroy());

  test.each([true, false])('survives a lost connection (the server resumes: %s)', async (resumes) => {
    const sendWeights = (response, bytes, count) => (count === 1 ? breakOff(response, bytes) : response.end(bytes));
    const { run, hub } = await machine({ sendWeights, resumes });
    expect((await run(ADD)).code).toBe(0);
    expect(hub.weightRequests).toHaveLength(2);
  });

  test('resumes after its process was killed', async () => {
    const sendWeights = (response, bytes, count) =>
      count === 1 ? response.write(bytes.subarray(0, 100_000)) : response.end(bytes);
    const { run, hub, cache } = await machine({ sendWeights });
    const killed = run(ADD);
    const base = join(cache, EN_ES.replace('/', '--'));
    await vi.waitFor(() => expect(readFileSync(`${base}.partial/model.safetensors`)).toHaveLength(100_000), 30_000);
    killed.child.kill('SIGKILL');
    await killed;
    utimesSync(`${base}.lock`, 0, 0);
    expect((await run(TO_SPANISH)).stdout).toBe(SPANISH);
    expect(hub.weightRequests.map(({ range }) => range)).toEqual([undefined, 'bytes=100000-']);
  });

  test('is refused if it does not match its hash', async () => {
    const { run } = await machine({
      sendWeights: (response, bytes) => response.end(Buffer.from(bytes).fill(1, 9000, 9001)),
    });
    expect(await run(ADD)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('model.safetensors arrived damaged'),
    });
    expect((await run(['models', 'list', '--json'])).stdout.trim()).toBe('[]');
  });

  test('is made once for two processes', async () => {
    const { run, hub, cache } = await machine({
      async sendWeights(response, bytes) {
        await vi.waitFor(() => expect(hub.requests.filter((path) => path.includes('/tree/'))).toHaveLength(2), 30_000);
        response.end(bytes);
      },
    });
    const results = await Promise.all(
      [1, 2].map((home) => run(TO_SPANISH, { WORDFERRY_HOME: join(folder(), `${home}`) })),
    );
    expect(results.map(({ stdout }) => stdout)).toEqual([SPANISH, SPANISH]);
    expect([hub.weightRequests.length, readdirSync(cache).length]).toEqual([1, 1]);
  });

  test('shows its token to the hub, and to no other host', async () => {
    const { run, hub } = await machine({ token: 'hf_secret' });
    const refused = await run(ADD, { HF_TOKEN: 'hf_wrong' });
    expect(refused.stderr).toContain('HF_TOKEN');
    expect(refused.stderr).not.toContain('hf_wrong');
    expect((await run(ADD, { HF_TOKEN: 'hf_secret' })).code).toBe(0);
    expect(hub.weightRequests.map(({ authorization }) => authorization)).toEqual([undefined]);
  });

  test('goes through a proxy', async () => {
    const { run, hub } = await machine();
    const { server, url } = await listen();
    server.on('connect', (_, socket) => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      const upstream = connect(Number(new URL(hub.url).port), '127.0.0.1');
      for (const end of [socket, upstream]) end.on('error', () => {});
      socket.pipe(upstream).pipe(socket);
    });
    expect((await run(ADD, { HF_ENDPOINT: 'http://hub.invalid', HTTP_PROXY: url })).code).toBe(0);
  });
});

describe('wordferry models', () => {
  test('prepares a machine that has no network, and removes what it added', async () => {
    const { run, cache } = await machine();
    await run(['models', 'add', '--from', 'fi', '--to', 'es']);
    expect(JSON.parse((await run(['models', 'list', '--json'])).stdout)).toMatchObject(
      [EN_ES, FI_EN].map((name) => ({ name, commit: COMMIT, licence: 'cc-by-4.0' })),
    );
    const copy = folder();
    cpSync(cache, copy, { recursive: true });
    expect((await wordferry(TO_SPANISH, { env: { WORDFERRY_MODELS: copy } })).stdout).toBe(SPANISH);
    expect((await run(['models', 'remove', 'en-es', FI_EN])).code).toBe(0);
    expect(readdirSync(cache)).toEqual([]);
    expect(await run(['models', 'remove', 'en-es'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not on this machine'),
    });
  });
});

describe('a model in a folder', () => {
  const run = (model, args = TO_SPANISH, files = {}) => wordferry([...args, '--model', model], { cwd: folder(files) });

  test('runs on the WebAssembly build too', async () => {
    const config = { 'wordferry.yaml': 'providers: { local: { runtime: wasm } }' };
    expect((await run(models[EN_ES], TO_SPANISH, config)).stdout).toBe(SPANISH);
  });

  test('is not used for another direction than its own', async () => {
    const { code, stderr } = await run(models[FI_EN]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('does not translate English into Spanish')]);
  });

  test.each([
    ['its weights are cut short', (path) => truncateSync(join(path, 'model.safetensors'), 50_000)],
    ['it has no source.spm', (path) => rmSync(join(path, 'source.spm'))],
    ['its architecture is "bert"', (path) => writeFileSync(join(path, 'config.json'), '{"model_type": "bert"}')],
    ['If it is an export', (path) => [rmSync(join(path, 'model.safetensors')), mkdirSync(join(path, 'onnx'))]],
  ])('is refused with "%s"', async (reason, damage) => {
    const path = folder();
    cpSync(models[EN_ES], path, { recursive: true });
    damage(path);
    const { code, stderr } = await run(path);
    expect([code, stderr]).toEqual([1, expect.stringContaining(reason)]);
    expect(stderr).toContain(path);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

describe('a server', () => {
  const KEY = 'the-key-of-the-operator';

  test.each([
    ['with no key downloads what it needs', {}, true],
    ['with a key downloads nothing', { WORDFERRY_API_KEY: KEY }, false],
    [
      'with a key downloads what is allowed',
      { WORDFERRY_API_KEY: KEY, WORDFERRY_DOWNLOADS: 'Helsinki-NLP/*-en-es' },
      true,
    ],
    ['downloads nothing else', { WORDFERRY_DOWNLOADS: 'Helsinki-NLP/*-en-de' }, false],
  ])('%s', async (_, more, downloads) => {
    const { env, hub } = await machine();
    const server = await serve({ args: ['--provider', 'local,apertium'], env: { ...env, ...more } });
    try {
      const query = new URLSearchParams({
        q: TEXT,
        source: 'en',
        target: 'es',
        ...(more.WORDFERRY_API_KEY && { key: KEY }),
      });
      const { data } = await (await fetch(`${server.url}/language/translate/v2?${query}`)).json();
      expect(data.translations[0].translatedText).toContain(downloads ? SPANISH.trim() : 'mediodía');
      expect(hub.requests.length > 0).toBe(downloads);
    } finally {
      await server.stop();
    }
  });
});
