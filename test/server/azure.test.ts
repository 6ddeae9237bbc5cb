import createClient from '@azure-rest/ai-translation-text';
import createVersion3Client from 'azure-translation-text-1';
import { beforeAll, describe, expect, it } from 'vitest';
import { pseudoTranslate } from '../support/doubles/azure.ts';
import { provider, ru, serve } from '../support/server.ts';

const KEY = 'the-key-of-the-operator';
const ENGLISH = 'The weather is lovely today, so we are going for a long walk.';

let azure;
let server;
const connect = (create, key = KEY) => create(server.url, { key, region: 'any' }, { allowInsecureConnection: true });

beforeAll(async () => {
  azure = await provider({ fault: ({ texts }) => texts.some((text) => text.includes('poison')) && 'refused' });
  server = await serve({ env: { ...azure.env, WORDFERRY_API_KEY: KEY }, args: ['--offer', 'fake=pseudo'] });
});

describe("Azure's client for 2026-06-06", () => {
  const translate = (...inputs) => connect(createClient).path('/translate').post({ body: { inputs } });

  it('translates each text with its own languages, type and model', async () => {
    const { status, body } = await translate(
      { text: 'A red car', language: 'en', targets: [{ language: 'ru' }, { language: 'uk' }] },
      { text: ENGLISH, targets: [{ language: 'ru', deploymentName: 'fake' }, { language: 'ru' }] },
      { text: 'A <b>big</b> house', language: 'en', textType: 'Html', targets: [{ language: 'ru' }] },
    );
    expect(status).toBe('200');
    expect(body.value[0]).toEqual({
      translations: ['ru', 'uk'].map((language) => {
        return { language, sourceCharacters: 9, text: pseudoTranslate('A red car', language) };
      }),
    });
    expect(body.value[1].detectedLanguage.language).toBe('en');
    expect(body.value[1].translations.map(({ text }) => text === ru(ENGLISH))).toEqual([false, true]);
    expect(body.value[2].translations[0].text).toBe(`${ru('A')} <b>${ru('big')}</b> ${ru('house')}`);
  });

  it('gets an error if any text fails', async () => {
    const inputs = ['A fine day', 'Some poison'].map((text) => ({
      text,
      language: 'en',
      targets: [{ language: 'ru' }],
    }));
    expect(await translate(...inputs)).toMatchObject({ status: '502', body: { error: { code: 502000 } } });
  });

  it.each([
    { profanityAction: 'Marked' },
    { gender: 'female' },
    { script: 'Latn' },
    { tone: 'formal' },
    { referenceTextPairs: [{ source: 'a', target: 'b' }] },
  ])('is refused %j, and buys nothing', async (option) => {
    const before = azure.bill.requests;
    const { status, body } = await translate({ text: 'Not sent', targets: [{ language: 'ru', ...option }] });
    expect([status, body.error.innererror.code, azure.bill.requests]).toEqual(['400', 'not-supported', before]);
  });

  it('lists the languages and the models', async () => {
    const { body } = await connect(createClient)
      .path('/languages')
      .get({ headers: { 'Accept-Language': 'de' } });
    expect(body.translation.ar).toMatchObject({ name: 'Arabisch', nativeName: 'العربية', dir: 'rtl' });
    expect(body.translation.ar.models).toContain('azure');
    expect(body.models).toContain('fake');
  });

  it('is told of a wrong key', async () => {
    const { body } = await connect(createClient, 'wrong').path('/languages').get();
    expect(body.error).toMatchObject({ code: 401000, innererror: { code: 'invalid-key' } });
  });
});

describe("Azure's client for 3.0", () => {
  const translate = (text, options = {}) =>
    connect(createVersion3Client)
      .path('/translate')
      .post({ body: [{ text }], queryParameters: { from: 'en', to: 'ru', ...options } });

  it.each(['Plain', 'Html'])('has its dictionary entries used just where they are marked, in %s', async (textType) => {
    const entry = (target) => `<mstrans:dictionary translation="${target}">cloud</mstrans:dictionary>`;
    const { body } = await translate(`A cloud, ${entry('$& One')} and ${entry('Two')} {term0_0}`, { textType });
    expect(body[0].translations[0].text).toBe(`${ru('A cloud,')} $& One ${ru('and')} Two {term0_0}`);
    expect((await translate(entry('Alone'), { textType })).body[0].translations[0].text).toBe('Alone');
    expect((await translate('<mstrans:dictionary>cloud', { textType })).status).toBe('400');
  });

  it.each([
    [{ profanityAction: 'Deleted' }, '400'],
    [{ includeAlignment: true }, '400'],
    [{ toScript: 'Latn' }, '400'],
    [{ profanityAction: 'NoAction', includeAlignment: false, allowFallback: true }, '200'],
  ])('with %j is answered %s', async (options, status) => {
    expect((await translate('A red car', options)).status).toBe(status);
  });

  it('lists the languages, and detects them', async () => {
    const languages = connect(createVersion3Client).path('/languages');
    const { body } = await languages.get({ queryParameters: { scope: 'translation' } });
    expect([Object.keys(body), body.translation.ru.name]).toEqual([['translation'], 'Russian']);
    const detected = await server.call('POST /detect?api-version=3.0', [{ Text: ENGLISH }], { 'x-api-key': KEY });
    expect(detected.body).toMatchObject([{ language: 'en', isTranslationSupported: true }]);
  });
});
