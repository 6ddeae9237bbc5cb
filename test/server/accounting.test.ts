import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { folder } from '../support/command.ts';
import { startDeepl } from '../support/doubles/deepl.ts';
import { batch, PARENT, provider, ru, serve, until } from '../support/server.ts';

const OPERATOR = { 'x-api-key': 'the-key-of-the-operator' };
const V2 = 'POST /language/translate/v2';
const FILES = {
  'buckets/in/mixed/fine.txt': 'A fine line.',
  'buckets/in/mixed/bad.txt': 'A poison line.',
  'buckets/in/terms.txt': 'The cloud is here.\n\nNothing else is.\n',
  'buckets/in/terms.csv': 'cloud,облако',
  'buckets/out/.keep': '',
};

let azure;
let server;
const toRussian = (q, more = {}) => ({ q, source: 'en', target: 'ru', ...more });

async function keyFor(project, grant = {}) {
  const made = await server.call(
    'POST /api/keys',
    { name: '', role: 'admin', project, buckets: ['*'], ...grant },
    OPERATOR,
  );
  return { 'x-api-key': made.body.secret };
}

/** The project's one row, once it has so many characters reused. */
function usageOf(key, reused) {
  return until(async () =>
    (await server.call('GET /api/usage', undefined, key)).body.usage.find((row) => row.reused === reused),
  );
}

beforeAll(async () => {
  azure = await provider({ fault: ({ texts }) => texts.some((text) => text.includes('poison')) && 'refused' });
  server = await serve({ cwd: folder(FILES), env: { ...azure.env, WORDFERRY_API_KEY: OPERATOR['x-api-key'] } });
});

it("counts each repeated request as reused, and shows a project's admin no other's metrics", async () => {
  const [ours, theirs] = [await keyFor('ours'), await keyFor('theirs')];
  for (let count = 0; count < 4; count++) await server.call(V2, toRussian('Hello'), ours);
  await server.call(V2, toRussian('Goodbye'), theirs);
  expect(await usageOf(ours, 15)).toMatchObject({ characters: 5 });
  const metrics = async (key) => (await server.call('GET /metrics', undefined, key)).body;
  expect(await metrics(theirs)).toContain('provider_characters_total{provider="azure"} 7\n');
  expect(await metrics(theirs)).not.toMatch(/request_seconds|process_/);
  expect(await metrics(OPERATOR)).toContain('provider_characters_total{provider="azure"} 12\n');
});

it("counts no saving for a glossary's second pass, and buys one pass for a contextual glossary", async () => {
  const key = await keyFor('demo');
  const glossary = `${PARENT}/glossaries/terms`;
  const languagePair = { sourceLanguageCode: 'en', targetLanguageCode: 'ru' };
  const inputConfig = { gcsSource: { inputUri: 'gs://in/terms.csv' } };
  await server.call(`POST /v3/${PARENT}/glossaries`, { name: glossary, languagePair, inputConfig }, key);
  const translate = async (contents, more) => {
    const request = { ...languagePair, contents, glossaryConfig: { glossary, ...more } };
    return Object.keys((await server.call(`POST /v3/${PARENT}:translateText`, request, key)).body);
  };
  const before = azure.bill.requests;
  expect(await translate(['One cloud'], { contextualTranslationEnabled: true })).toEqual(['glossaryTranslations']);
  expect(azure.bill.requests).toBe(before + 1);
  expect(await translate(['No term'])).toEqual(['translations', 'glossaryTranslations']);

  const run = async (name) => {
    const request = batch('gs://in/terms.txt', `gs://out/${name}/`, { glossaries: { ru: { glossary } } });
    await server.finished(await server.submit(request, 'batchTranslateText', key), key);
  };
  await run('first');
  await run('second');
  await server.call(V2, toRussian('No term'), key);
  await usageOf(key, 'The cloud is here.Nothing else is.No term'.length);
});

it("gives a key's quota back for what a request or a batch did not translate", async () => {
  const key = await keyFor('demo', { quotas: ['40/d'] });
  expect((await server.call(V2, toRussian(['Kept', 'Some poison']), key)).status).toBe(502);
  await server.finished(
    await server.submit(batch('gs://in/mixed/*', 'gs://out/mixed/'), 'batchTranslateText', key),
    key,
  );
  const { error } = (await server.call(V2, toRussian('a'.repeat(25)), key)).body;
  expect(error.message).toMatch(/what is left is 24\. Try again in 2[45] hours/);
  await expect(
    server
      .client('grpc')
      .translateText(
        { parent: PARENT, contents: ['a'.repeat(25)], targetLanguageCode: 'ru' },
        { otherArgs: { headers: key } },
      ),
  ).rejects.toMatchObject({ code: 8, reason: 'key-quota' });
});

describe('with German routed to DeepL', () => {
  async function routed(options, { env = {}, args = [] } = {}) {
    const deepl = await startDeepl(options);
    onTestFinished(() => deepl.close());
    const cwd = folder({ ...FILES, 'wordferry.yaml': 'routes: { de: deepl }' });
    return { deepl, ...(await serve({ cwd, env: { ...deepl.env, ...azure.env, ...env }, args })) };
  }

  it.each([
    ['out of quota', { fault: () => 'exhausted' }, {}],
    ['refusing its key', {}, { DEEPL_AUTH_KEY: 'wrong' }],
  ])('a batch delivers its other languages when DeepL is %s', async (_state, options, env) => {
    const server = await routed(options, { env });
    await server.finished(
      await server.submit(batch('gs://in/terms.txt', 'gs://out/all/', { targetLanguageCodes: ['de', 'ru'] })),
    );
    expect(server.list('out/all')).toEqual(['in_terms_de_errors.txt', 'in_terms_ru_translations.txt', 'index.csv']);
    expect(server.read('out/all/in_terms_ru_translations.txt')).toBe(ru(FILES['buckets/in/terms.txt']));
    expect(server.read('out/all/in_terms_de_errors.txt')).toContain('DeepL');
  });

  it("the server's quota holds for DeepL too, and Langbly's fields reach it", async () => {
    const server = await routed({}, { args: ['--quota', '60/h'] });
    const fields = { formality: 'formal', instructions: 'Be brief', glossary: [{ source: 'cloud', target: 'Wolke' }] };
    const german = await server.call(V2, toRussian('The cloud', { ...fields, target: 'de' }));
    expect([german.body.data.translations[0].translatedText, german.headers.get('x-ignored-fields')]).toEqual([
      expect.stringContaining('Wolke'),
      null,
    ]);
    expect(server.deepl.bill.lastCall.body).toMatchObject({
      formality: 'prefer_more',
      custom_instructions: ['Be brief'],
    });
    expect((await server.call(V2, toRussian('Hi', fields))).headers.get('x-ignored-fields')).toBe(
      'formality,instructions',
    );
    expect((await server.call(V2, toRussian('a'.repeat(58), { target: 'de' }))).status).toBe(429);
  });
});
