// The `wordferry` provider, on a real server.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { createKey } from '../../src/store/keys.ts';
import { openSqlite } from '../../src/store/sqlite.ts';
import { folder } from '../support/command.ts';
import { startService } from '../support/doubles/services.ts';
import { translatorOn } from '../support/fake-provider.ts';
import { provider, ru, serve } from '../support/server.ts';

const EN_RU = { from: 'en', to: 'ru' };
const keys = {};
let server;

beforeAll(async () => {
  const fault = ({ texts }) =>
    (texts.includes('Spent') && 'exhausted') ||
    (texts.includes('Odd') && { status: 400, body: { error: { message: 'The model dislikes its language.' } } });
  const azure = await provider({ fault });
  const cwd = folder({ 'buckets/out/.keep': '' });
  const store = await openSqlite(join(cwd, '.state/wordferry.db'));
  const grants = { plain: {}, thrifty: { quotas: [{ amount: 300, unit: 'characters', windowMs: 1000 }] } };
  for (const [name, grant] of Object.entries(grants)) {
    const key = { name, project: 'demo', role: 'user', buckets: [], quotas: [], ...grant };
    keys[name] = (await createKey(store.db, key)).secret;
  }
  await store.close();
  const args = ['--limit', 'request-texts=10', '--limit', 'request-characters=1000'];
  server = await serve({ cwd, env: azure.env, args });
});

function translate(texts, { key = keys.plain, model = undefined, url = server.url, ...job } = {}) {
  const env = { WORDFERRY_SERVER_URL: url, WORDFERRY_SERVER_KEY: key };
  return translatorOn('wordferry', { env, model, concurrency: 1 }).translateTexts(texts, { ...EN_RU, ...job });
}

const answersOf = ({ texts }) => texts.map(({ translations }) => translations.ru);

test('brings back codes, line breaks and signs', async () => {
  expect(answersOf(await translate(['Hi {0}, <1>see</1>\nA & B < C', 'One\ntwo']))).toEqual([
    `${ru('Hi')} {0}, <1>${ru('see')}</1>\n${ru('A & B < C')}`,
    ru('One\ntwo'),
  ]);
});

test("learns the server's limits on texts and characters", async () => {
  const texts = [`${'A long sentence. '.repeat(90)}End`, ...Array.from({ length: 35 }, (_, at) => `Text ${at}`)];
  expect(answersOf(await translate(texts))).toEqual(texts.map(ru));
});

test("cuts a text that is larger than its key's quota, and waits for the quota", async () => {
  const text = Array.from({ length: 20 }, (_, at) => `Here is sentence ${at}.`).join(' ');
  expect(answersOf(await translate([text], { key: keys.thrifty }))).toEqual([ru(text)]);
});

test("loses only the text that the server's provider refuses, whatever its words", async () => {
  expect(answersOf(await translate(['Odd', 'Even']))).toEqual([undefined, ru('Even')]);
});

test.each([
  ['a spent quota behind the server', 'Spent', {}, /answered 429.*Tell the server's operator/],
  ['a wrong key', 'Hello', { key: 'wrong-secret' }, /WORDFERRY_SERVER_KEY/],
  ['a model that is not offered', 'Hello', { model: 'nonesuch' }, /no model "nonesuch".*Check the model/],
])('stops at %s', async (_, text, options, message) => {
  await expect(translate([text], options)).rejects.toThrow(message);
});

test("hands the job's context on to the server's provider", async () => {
  const { env, bill } = await startService('deepl');
  const { url } = await serve({ env });
  await translate(['Hello'], { url, context: 'A card game' });
  expect(bill.lastCall.body.context).toBe('A card game');
});
