// What only one service does.
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { UserRefreshClient } from 'google-auth-library';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folder } from '../../test/support/command.ts';
import { pseudoTranslate } from '../../test/support/doubles/pseudo-translation.ts';
import { sendHello, startService } from '../../test/support/doubles/services.ts';
import { translatorOn } from '../../test/support/fake-provider.ts';
import { accountId } from './account.ts';

const EN_RU = { from: 'en', to: 'ru' };
const pages = (count) => Array.from({ length: count }, (_, at) => `${'word '.repeat(199)}${at}`);

test.each([
  [50_000, 0, 49_000],
  [3000, 1, 2900],
])("Langbly's limit of %i is learnt from its header", async (limit, refusals, largest) => {
  const { env, bill } = await startService('langbly', { limit });
  const { report } = await translatorOn('langbly', { env, concurrency: 1 }).translateTexts(pages(120), EN_RU);
  expect([report.status, bill.rejected]).toEqual(['done', refusals]);
  expect(Math.max(...bill.orders.map(({ characters }) => characters))).toBeGreaterThan(largest);
});

test.each([
  ['azure', 'zh-TW', 'zh-Hant'],
  ['azure', 'no', 'nb'],
  ['google-v2', 'zh-Hans', 'zh-CN'],
  ['deepl', 'PT_br', 'PT-BR'],
  ['deepl', 'en', 'EN-US'],
  ['libretranslate', 'zh-TW', 'zt'],
  ['deepl', 'es-UY', 'ES-419'],
  ['deepl', 'en-SG', 'EN-GB'],
  ['azure', 'es-UY', 'es-MX'],
  ['azure', 'pt-AO', 'pt-PT'],
  ['google-v2', 'pt-AO', 'pt-PT'],
  ['google-v2:projects/p/locations/us-central1/models/general/translation-llm', 'es-UY', 'es-419'],
  ['amazon', 'es-AR', 'es-MX'],
])('%s is asked for %s as %s', async (name, to, code) => {
  const { env, bill } = await startService(name.split(':')[0]);
  await translatorOn(name, { env }).translateTexts(['Hallo'], { from: 'de', to });
  expect(bill.orders.map(({ languages }) => languages[0].toLowerCase())).toEqual([code.toLowerCase()]);
});

test.each([
  ['20 per 1 minute', 'throttled'],
  ['500 per 1 hour', 'throttled'],
  ['900 per 2 hour', 'exhausted'],
  ['5000 per 1 day', 'exhausted'],
])("LibreTranslate's limit of %s counts as %s", async (limit, kind) => {
  const fault = () => ({ status: 429, body: { error: `Slowdown: ${limit}` } });
  expect(await sendHello('libretranslate', { fault })).toMatchObject({ kind });
});

test.each([{ charLimit: 1500 }, { batchLimit: 2 }])(
  "LibreTranslate's %j is learnt from one refusal",
  async (limits) => {
    const { env, bill } = await startService('libretranslate', limits);
    const texts = [`${'word '.repeat(400)}end`, ...pages(12)];
    const { report } = await translatorOn('libretranslate', { env, concurrency: 1 }).translateTexts(texts, EN_RU);
    expect([report.status, bill.rejected]).toEqual(['done', 1]);
  },
);

test('DeepL is told the formality and the context', async () => {
  const { env, bill } = await startService('deepl');
  const translator = translatorOn('deepl', { env, providers: { deepl: { formality: 'informal' } } });
  await translator.translateTexts(['Hello'], { ...EN_RU, context: 'A card game' });
  expect(bill.lastCall.body).toMatchObject({ formality: 'prefer_less', context: 'A card game' });
});

test("Azure's free tier caps each request at its quota of a minute", async () => {
  const plan = await translatorOn('azure', { env: { AZURE_TRANSLATOR_TIER: 'f0' } }).planTexts(pages(90), EN_RU);
  expect(plan).toMatchObject({ requests: 3, seconds: 120, cost: 0 });
});

test('a key file of Google that is not JSON is named as the cause, and not quoted', async () => {
  const { env } = await startService('google-v3');
  const GOOGLE_APPLICATION_CREDENTIALS = `${folder({ 'key.json': 'private-key-text' })}/key.json`;
  const job = translatorOn('google-v3', { env: { ...env, GOOGLE_APPLICATION_CREDENTIALS } }).translateTexts(
    ['Hi'],
    EN_RU,
  );
  const { message } = await job.catch((error) => error);
  expect(message).toContain('Signing in to Google failed');
  expect(message).not.toContain('private-key');
});

test('a key that no header can hold is a fault of the set-up, and is not quoted', async () => {
  const error = await sendHello('azure', {}, (env) => ({ ...env, AZURE_TRANSLATOR_KEY: 'secret\u200bkey' }));
  expect(error).toMatchObject({ kind: 'setup', message: expect.stringContaining('AZURE_TRANSLATOR_KEY') });
  expect(error.message).not.toContain('secret');
});

test('a reply that is cut off is a passing fault', async () => {
  const server = createServer((_, reply) => {
    reply.writeHead(200, { 'content-length': 100 }).write('[{', () => reply.destroy());
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const AZURE_TRANSLATOR_ENDPOINT = `http://127.0.0.1:${server.address().port}`;
  const error = await sendHello('azure', {}, (env) => ({ ...env, AZURE_TRANSLATOR_ENDPOINT }));
  expect(error.kind).toBe('unavailable');
});

test('a proxy that the environment names carries the requests', async () => {
  const { env, url } = await startService('deepl');
  const tunnels = [];
  const proxy = createServer().on('connect', (request, client) => {
    tunnels.push(request.url);
    const service = connect(Number(new URL(url).port), '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const [from, to] of [
      [client, service],
      [service, client],
    ])
      from.on('error', () => to.destroy()).pipe(to);
  });
  await new Promise((listening) => proxy.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void proxy.close());

  const proxied = {
    ...env,
    DEEPL_SERVER_URL: 'http://deepl.localhost',
    HTTP_PROXY: `127.0.0.1:${proxy.address().port}`,
  };
  const { texts } = await translatorOn('deepl', { env: proxied }).translateTexts(['Hello'], EN_RU);
  expect([texts[0].translations.ru, tunnels]).toEqual([pseudoTranslate('Hello', 'ru'), ['deepl.localhost:80']]);
});

test('the pseudo provider lengthens text, keeps placeholders, and says that it does not translate', async () => {
  const { texts, report } = await translatorOn('pseudo').translateTexts(['Save {n} files'], { from: 'en', to: 'de' });
  expect(texts[0].translations.de).toBe('[Šåvé {n} ƒîļéš ···]');
  expect(report.warnings[0].message).toContain('does not translate');
});

test('Azure is not asked for British English, which it would bill and not change', async () => {
  const [azure, model] = [await startService('azure'), await startService('openai')];
  const translator = translatorOn('azure,openai', { env: { ...azure.env, ...model.env } });
  await translator.translateTexts(['Pick a color'], { from: 'en', to: 'en-GB' });
  expect([azure.bill.received, model.bill.requests]).toEqual([0, 1]);
});

test('DeepL is instructed to write British English, and asked for its better model', async () => {
  const { env, bill } = await startService('deepl');
  const { texts } = await translatorOn('deepl', { env }).translateTexts(['Color'], { from: 'en', to: 'en-GB' });
  expect(texts[0].translations['en-GB']).toBe(pseudoTranslate('Color', 'en'));
  expect(bill.lastCall.body.model_type).toBe('prefer_quality_optimized');
});

test('DeepL is sent no control character in XML', async () => {
  const { env, bill } = await startService('deepl');
  const { report } = await translatorOn('deepl', { env }).translateTexts(['Ring\u0007 for {name} now'], EN_RU);
  expect([report.status, bill.rejected]).toEqual(['done', 0]);
});

test.each([
  ['Send {count} files to {name} now', 'Send [1] files to [2] now'],
  ['See [1] for {name} now', 'See [1] for <span translate="no">1</span> now'],
])('LibreTranslate is sent %j as %j', async (text, sent) => {
  const { env, bill } = await startService('libretranslate');
  const { texts } = await translatorOn('libretranslate', { env }).translateTexts([text], EN_RU);
  expect(bill.orders[0].texts).toEqual([sent]);
  expect(texts[0].translations.ru).toContain('{name}');
});

test("Azure's general model does not stand in for a custom one that lacks the language", async () => {
  const { env, bill } = await startService('azure');
  const job = translatorOn('azure:my-category', { env }).translateTexts(['Hello'], { from: 'en', to: ['ru', 'de'] });
  const { texts, report } = await job;
  expect(Object.keys(texts[0].translations)).toEqual(['ru']);
  expect(report.failures).toMatchObject([{ language: 'de', code: 'provider-language' }]);
  expect(bill.orders.flatMap(({ languages }) => languages)).not.toContain('de');
});

test('a custom system of Azure that is not ready is waited for', async () => {
  const fault = () => ({ status: 408, body: { error: { code: 408001 } } });
  expect(await sendHello('azure', { fault })).toMatchObject({ kind: 'unavailable', details: { retryAfterMs: 60_000 } });
});

test("Langbly's quality warning comes with its translations", async () => {
  const headers = { 'x-quality-warning': 'true', 'x-quality-checks-failed': 'length' };
  const body = { data: { translations: [{ translatedText: 'Привет' }] } };
  const { warnings } = await sendHello('langbly', { fault: () => ({ status: 200, headers, body }) });
  expect(warnings).toEqual([[{ code: 'provider-flagged', message: expect.stringContaining('(length)') }]]);
});

test('Amazon is sent one text at a time where neither language is English, and its settings', async () => {
  const { env, bill } = await startService('amazon');
  const translator = translatorOn('amazon', { env, providers: { amazon: { formality: 'formal', profanity: 'mask' } } });
  const { texts } = await translator.translateTexts(['Hallo {name} du', 'Danke'], { from: 'de', to: 'ru' });
  expect(texts.map(({ translations }) => translations.ru)).toEqual([
    `${pseudoTranslate('Hallo', 'ru')} {name} ${pseudoTranslate('du', 'ru')}`,
    pseudoTranslate('Danke', 'ru'),
  ]);
  expect([bill.requests, bill.rejected, bill.lastCall.body.Settings]).toEqual([
    2,
    0,
    { Formality: 'FORMAL', Profanity: 'MASK' },
  ]);
});

test('a reply without end is broken off', async () => {
  const megabyte = Buffer.alloc(2 ** 20, ' ');
  let sent = 0;
  const server = createServer((_, reply) => {
    const write = () => reply.write(megabyte, (error) => error || ++sent > 520 || write());
    write();
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const AZURE_TRANSLATOR_ENDPOINT = `http://127.0.0.1:${server.address().port}`;
  const error = await sendHello('azure', {}, (env) => ({ ...env, AZURE_TRANSLATOR_ENDPOINT }));
  expect(error).toMatchObject({ kind: 'unavailable', message: expect.stringContaining('over 32 MB') });
  expect(sent).toBeLessThan(100);
});

test('an account whose key is hidden keeps the quota that was stored under it', async () => {
  const [provider] = await translatorOn('deepl', { env: { DEEPL_AUTH_KEY: 'secret' } }).providers();
  expect(accountId(provider)).toBe(accountId({ name: 'deepl', account: 'secret' }));
});

test("a person's login to Google names the project to bill", async () => {
  const { env, bill } = await startService('google-v3');
  const login = { type: 'authorized_user', client_id: 'a', client_secret: 'b', refresh_token: 'c' };
  const GOOGLE_APPLICATION_CREDENTIALS = `${folder({ 'login.json': JSON.stringify(login) })}/login.json`;
  // Only Google can exchange the login for a token.
  const exchange = vi
    .spyOn(UserRefreshClient.prototype, 'getRequestHeaders')
    .mockResolvedValue({ authorization: 'Bearer t' });
  onTestFinished(() => exchange.mockRestore());
  await translatorOn('google-v3', { env: { ...env, GOOGLE_APPLICATION_CREDENTIALS } })
    .translateTexts(['Hi'], EN_RU)
    .catch(() => undefined);
  expect(bill.lastCall.headers['x-goog-user-project']).toBe(env.GOOGLE_CLOUD_PROJECT);
});

test('a resource of Azure OpenAI is reached below /openai/v1', async () => {
  const [provider] = await translatorOn('openai', {
    env: { OPENAI_BASE_URL: 'https://acme.openai.azure.com/' },
  }).providers();
  expect(provider.variant).toContain('"https://acme.openai.azure.com/openai/v1"');
});

test('a variant that a service lacks is named in a warning', async () => {
  const { env } = await startService('google-v2');
  const { report } = await translatorOn('google-v2', { env }).translateTexts(['Hi'], {
    from: 'en',
    to: ['es-UY', 'pt-AO'],
  });
  expect(report.warnings).toMatchObject([{ code: 'variant-unsupported', message: expect.stringContaining('Uruguay') }]);
});
