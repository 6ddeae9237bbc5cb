import { v2 } from '@google-cloud/translate';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { pseudoTranslate } from '../support/doubles/azure.ts';
import { CLIENTS, PARENT, provider, ru, serve, until } from '../support/server.ts';

const V2 = 'POST /language/translate/v2';
const AZURE = 'POST /translate?api-version=3.0';
const ENGLISH = 'The weather is lovely today, so we are going for a long walk.';
const RECEIPT = [
  'request-id',
  'processing-time-ms',
  'timeout-ms',
  'chars-in',
  'chars-out',
  'chars-limit',
  'provider',
  'cache-status',
];

let server;
let azure;
const toRussian = (q, more = {}) => ({ q, source: 'en', target: 'ru', ...more });
const receiptOf = ({ headers }) => Object.fromEntries(RECEIPT.map((name) => [name, headers.get(`x-${name}`)]));

beforeAll(async () => {
  const has = (texts, word) => texts.some((text) => text.includes(word));
  azure = await provider({
    fault: ({ texts, languages }) =>
      (has(texts, 'poison') && languages.includes('ru') && 'refused') || (has(texts, 'forever') && 'hang'),
    alter: (translation, source) => (source.includes('stubborn') ? source : translation),
  });
  server = await serve({
    env: azure.env,
    args: ['--offer', 'fake=pseudo', '--limit', 'body-bytes=500000,batch-characters=3000000'],
  });
});

describe.each(CLIENTS)("Google's client over %s, in %s", (transport, version) => {
  const request = { parent: PARENT, sourceLanguageCode: 'en', targetLanguageCode: 'ru' };
  const refusal = (grpc, http) => ({ code: transport === 'grpc' ? grpc : expect.toBeOneOf([grpc, http]) });
  let client;
  beforeAll(() => {
    client = server.client(transport, version);
  });

  it('translates HTML by default, and plain text when told', async () => {
    const contents = ['A <b>red</b> car &amp; more', '', '42'];
    const [html] = await client.translateText({ ...request, contents });
    expect(html.translations.map(({ translatedText }) => translatedText)).toEqual([
      `${ru('A')} <b>${ru('red')}</b> ${ru('car')} &amp; ${ru('more')}`,
      '',
      '42',
    ]);
    const [plain] = await client.translateText({ ...request, contents: ['a < b &\nc'], mimeType: 'text/plain' });
    expect(plain.translations[0].translatedText).toBe(ru('a < b &\nc'));
  });

  it('detects the source, and uses the model that is named', async () => {
    const model = 'projects/demo/locations/global/models/fake';
    const [{ translations }] = await client.translateText({
      parent: 'projects/demo',
      contents: [ENGLISH],
      targetLanguageCode: 'de',
      model,
    });
    expect(translations[0]).toMatchObject({
      detectedLanguageCode: 'en',
      model,
      translatedText: expect.stringMatching(/^\[Ťĥé/),
    });
    const [{ languages }] = await client.detectLanguage({
      parent: PARENT,
      content: `<p class="und der die das">${ENGLISH}</p>`,
    });
    expect(languages[0].languageCode).toBe('en');
  });

  it('lists the languages, named in a language', async () => {
    const [{ languages }] = await client.getSupportedLanguages({ parent: PARENT, displayLanguageCode: 'de' });
    expect(languages).toContainEqual({
      languageCode: 'ru',
      displayName: 'Russisch',
      supportSource: true,
      supportTarget: true,
    });
  });

  it("gets Google's codes for errors", async () => {
    const translate = (change) => client.translateText({ ...request, contents: ['Hi'], ...change });
    for (const change of [
      { contents: [] },
      { targetLanguageCode: '' },
      { targetLanguageCode: 'en' },
      { mimeType: 'image/png' },
      { contents: Array(1025).fill('a') },
    ]) {
      await expect(translate(change)).rejects.toMatchObject(refusal(3, 400));
    }
    // A provider that the operator has not offered is never used, whatever keys lie about.
    await expect(translate({ model: `${PARENT}/models/deepl` })).rejects.toMatchObject(refusal(5, 404));
    if (version === 'v3')
      await expect(client.romanizeText({ parent: PARENT, contents: ['a'] })).rejects.toMatchObject(refusal(12, 501));
  });
});

describe('v3 over plain HTTP', () => {
  it('takes snake_case, and JSON as the samples write it', async () => {
    const sample = `{ source_language_code: 'en', target_language_code: "ru", contents: "One", contents: "Two", }`;
    const { body } = await server.call('POST /v3/projects/demo:translateText', sample, {
      'content-type': 'application/x-www-form-urlencoded',
    });
    expect(body).toEqual({ translations: [{ translatedText: ru('One') }, { translatedText: ru('Two') }] });
  });

  it.each([
    ['{"contents": [', /not valid JSON/],
    ['[]', /must be an object/],
    ['{"contents": [1]}', /contents\[0\] must be a string/],
    ['{"glossaryConfig": {"ignoreCase": "maybe"}}', /glossaryConfig.ignoreCase must be true or false/],
    ['['.repeat(100_000), /nested more than 32 deep/],
  ])('explains the bad body %#', async (sent, message) => {
    const { status, body } = await server.call(`POST /v3/${PARENT}:translateText`, sent);
    expect([status, body.error.message]).toEqual([400, expect.stringMatching(message)]);
  });
});

describe('v2', () => {
  it("serves Google's client", async () => {
    vi.stubEnv('GOOGLE_CLOUD_TRANSLATE_ENDPOINT', `${server.url}/language/translate/v2`);
    const client = new v2.Translate({ key: 'unused' });
    vi.unstubAllEnvs();
    expect((await client.translate(['One', 'Two'], { from: 'en', to: 'ru' }))[0]).toEqual([ru('One'), ru('Two')]);
    expect((await client.translate(ENGLISH, 'ru'))[1].data.translations).toEqual([
      { translatedText: ru(ENGLISH), detectedSourceLanguage: 'en' },
    ]);
    expect((await client.detect(ENGLISH))[0].language).toBe('en');
    expect((await client.getLanguages('es'))[0]).toContainEqual({ code: 'ru', name: 'ruso' });
  });

  it('takes a query and a form', async () => {
    const fields = 'q=One&q=Two&source=en&target=ru';
    const data = { translations: [{ translatedText: ru('One') }, { translatedText: ru('Two') }] };
    expect((await server.call(`GET /language/translate/v2?${fields}`)).body).toEqual({ data });
    expect((await server.call(V2, fields, { 'content-type': 'application/x-www-form-urlencoded' })).body).toEqual({
      data,
    });
  });

  it('tells in its headers what it did', async () => {
    const [first, second] = [
      await server.call(V2, toRussian('Fresh 😀')),
      await server.call(V2, toRussian('Fresh 😀')),
    ];
    const common = {
      'timeout-ms': '60000',
      'chars-in': '7',
      'chars-out': '7',
      'chars-limit': '100000',
      provider: 'azure',
    };
    expect(receiptOf(first)).toMatchObject({ ...common, 'cache-status': 'miss' });
    expect(receiptOf(second)).toMatchObject({ ...common, 'cache-status': 'hit' });
    expect(receiptOf(await server.call(V2, toRussian(['Fresh 😀', 'Fresh 😀'])))['cache-status']).toBe('hit');

    const { headers } = await server.call(V2, toRussian('This stubborn sentence comes back just as it went.'));
    expect([headers.get('x-quality-warning'), headers.get('x-quality-checks-failed')]).toEqual([
      'true',
      'untranslated',
    ]);
    expect(first.headers.has('x-quality-warning')).toBe(false);
  });

  it.each([
    [400, V2, { q: 'No target' }],
    [400, V2, toRussian('a'.repeat(100_001))],
    [400, V2, '{'],
    [403, V2, toRussian('Hi'), { origin: 'https://example.com' }],
    [404, `${V2}/nothing`, {}],
    [413, V2, toRussian('a'.repeat(500_000))],
    [502, V2, toRussian('A poison text')],
    [504, V2, toRussian('Wait forever'), { 'x-timeout-ms': '200' }],
  ])('has every header on a %i', async (status, route, body, headers = {}) => {
    const reply = await server.call(route, body, headers);
    expect(reply.body.error).toMatchObject({ code: status, errors: [{ domain: 'global' }] });
    expect(reply.status).toBe(status);
    expect(Object.values(receiptOf(reply))).not.toContain(null);
  });

  it('has a deadline that grows with the text, unless the client sets one', async () => {
    const timeout = async (length, headers = {}) =>
      receiptOf(await server.call(V2, toRussian('1'.repeat(length)), headers))['timeout-ms'];
    expect([await timeout(5000), await timeout(10_000), await timeout(90_000)]).toEqual(['60000', '70000', '120000']);
    expect([await timeout(1, { 'x-timeout-ms': '90000' }), await timeout(1, { 'x-timeout-ms': '999999' })]).toEqual([
      '90000',
      '120000',
    ]);
    expect((await server.call(V2, toRussian('Hi'), { 'x-timeout-ms': 'soon' })).status).toBe(400);
  });

  it('lets requests that arrive together share a provider request, and fail alone', async () => {
    const { requests } = azure.bill;
    const texts = [...'abcdefghijklmnopqrstuvwxyz'].flatMap((letter) => [`Text ${letter} one`, `Text ${letter} two`]);
    const replies = await Promise.all(texts.map((text) => server.call(V2, toRussian(text))));
    expect(replies.map(({ body }) => body.data.translations[0].translatedText)).toEqual(texts.map(ru));
    expect(azure.bill.requests - requests).toBeLessThan(texts.length / 2);

    const mixed = await Promise.all(
      ['Sound one', 'More poison', 'Sound two'].map((text) => server.call(V2, toRussian(text))),
    );
    expect(mixed.map(({ status }) => status)).toEqual([200, 502, 200]);
  });

  it('does not let a request that runs out of time spoil those that arrive with it', async () => {
    const hasty = Array.from({ length: 10 }, () =>
      server.call(V2, toRussian(`No time ${'at all '.repeat(100)}`), { 'x-timeout-ms': '1' }),
    );
    const patient = server.call(V2, toRussian('All the time'));
    const [{ status }, ...others] = await Promise.all([patient, ...hasty]);
    expect(status).toBe(200);
    for (const other of others) expect([200, 504]).toContain(other.status);
  });

  it('answers 429 when the quota cannot allow a request in time, and 503 at its capacity', async () => {
    const { env, bill } = await provider({ fault: ({ texts }) => texts[0] === 'Hang' && 'hang' });
    const tight = await serve({ env, args: ['--quota', '30/h', '--limit', 'waiting-requests=1'] });
    expect((await tight.call(V2, toRussian('Twenty characters go'))).status).toBe(200);
    const throttled = await tight.call(V2, toRussian('And twenty more, no?'));
    expect(throttled.status).toBe(429);
    expect(Number(throttled.headers.get('retry-after'))).toBeGreaterThan(3000);

    tight.call(V2, toRussian('Hang')).catch(() => {});
    await until(() => bill.received === 2);
    const full = await tight.call(V2, toRussian('No'));
    expect([full.status, full.headers.get('retry-after')]).toEqual([503, '1']);
  });

  it("asks callers to wait a minute when the provider's budget is spent", async () => {
    const spent = await serve({ env: (await provider({ fault: () => 'exhausted' })).env });
    const { status, headers } = await spent.call(V2, toRussian('Hello'));
    expect([status, headers.get('retry-after')]).toEqual([429, '60']);
  });
});

describe("Azure's route", () => {
  it("translates into several languages, past Azure's own limits", async () => {
    const texts = Array.from({ length: 1200 }, (_, at) => `This is the text with the number ${at} of them all.`);
    const { status, body } = await server.call(
      `${AZURE}&from=en&to=ru&to=uk,de`,
      texts.map((Text) => ({ Text })),
    );
    expect(status).toBe(200);
    expect(body).toEqual(
      texts.map((text) => ({
        translations: ['ru', 'uk', 'de'].map((to) => ({ text: pseudoTranslate(text, to), to })),
      })),
    );
  });

  it('answers 206 with what failed, and an error if all did', async () => {
    const { status, body } = await server.call(`${AZURE}&to=ru&to=uk`, [{ text: ENGLISH }, { text: 'Some poison' }]);
    expect(status).toBe(206);
    expect(body[0]).toMatchObject({ detectedLanguage: { language: 'en' }, translations: [{ to: 'ru' }, { to: 'uk' }] });
    expect(body[1]).toMatchObject({ translations: [{ to: 'uk' }], errors: [{ to: 'ru', code: 502000 }] });
    expect((await server.call(`${AZURE}&to=ru`, [{ text: 'Only poison' }])).status).toBe(502);
  });

  it.each([
    ['POST /translate?to=ru', [{ text: 'a' }], 400021],
    [AZURE, [{ text: 'a' }], 400036],
    [`${AZURE}&to=ru&from=!`, [{ text: 'a' }], 400035],
    [`${AZURE}&to=ru`, [{ words: 'a' }], 400005],
    [`${AZURE}&to=ru`, '[{', 400074],
    [`${AZURE}&to=ru,uk,de`, Array(10_000).fill({ text: 'a' }), 400077],
  ])("has Azure's code for %s", async (route, sent, code) => {
    expect((await server.call(route, sent)).body.error.code).toBe(code);
  });
});
