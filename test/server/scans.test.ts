import { beforeAll, expect, test } from 'vitest';
import { folder } from '../support/command.ts';
import { picture } from '../support/pdf/inspect.ts';
import { image, pdf, text } from '../support/pdf/make.ts';
import { batch, PARENT, provider, serve } from '../support/server.ts';

const OPERATOR = { 'x-api-key': 'the-key-of-the-operator' };
const SHEET = '/MediaBox [0 650 400 792]';
const LINE = 'The evening ferry now leaves from the eastern pier.';
const TYPED = 'Dogs travel free.';

let server;
let azure;

beforeAll(async () => {
  const objects = [image(picture(pdf({ content: text(40, 80, LINE, { size: 11 }), entries: SHEET }), 200))];
  const page = { content: 'q 400 0 0 142 0 650 cm /Scan Do Q', entries: SHEET, more: '/XObject << /Scan 3 0 R >>' };
  const cwd = folder({
    'buckets/in/scan.pdf': pdf(page, { objects }),
    'buckets/in/typed.txt': TYPED,
    'buckets/in/terms.csv': 'ferry,паром\n',
    'buckets/out/.keep': '',
  });
  azure = await provider();
  server = await serve({ cwd, env: { ...azure.env, WORDFERRY_API_KEY: OPERATOR['x-api-key'] } });
});

async function keyWith(characters) {
  const grant = { name: '', project: 'demo', role: 'user', buckets: ['*'], quotas: [`${characters}/d`] };
  return { 'x-api-key': (await server.call('POST /api/keys', grant, OPERATOR)).body.secret };
}

async function run(key, out, more = {}) {
  const request = batch(['gs://in/scan.pdf', 'gs://in/typed.txt'], `gs://out/${out}/`, more);
  return server.finished(await server.submit(request, 'batchTranslateDocument', key), key);
}

test("a scan that does not fit the key's quota is not bought, and the other files are", async () => {
  await run(await keyWith(TYPED.length + LINE.length - 1), 'short');
  expect(server.read('out/short/in_scan_ru_errors.txt')).toMatch(/scanned pages.*this key's quota/);
  expect(azure.bill.orders.flatMap(({ texts }) => texts)).toEqual([TYPED]);
});

test('a scan is charged once for each language, though a glossary has it read twice', async () => {
  const glossary = `${PARENT}/glossaries/terms`;
  const languagePair = { sourceLanguageCode: 'en', targetLanguageCode: 'ru' };
  const inputConfig = { gcsSource: { inputUri: 'gs://in/terms.csv' } };
  await server.call(`POST /v3/${PARENT}/glossaries`, { name: glossary, languagePair, inputConfig }, OPERATOR);
  const characters = 2 * (TYPED.length + LINE.length);
  const key = await keyWith(characters + 1);
  const { response } = await run(key, 'fits', { targetLanguageCodes: ['ru', 'uk'], glossaries: { ru: { glossary } } });
  expect(response).toMatchObject({ translatedCharacters: `${characters}`, failedCharacters: '0' });

  const send = (q) => server.call('POST /language/translate/v2', { q, source: 'en', target: 'ru' }, key);
  expect([(await send('No')).status, (await send('A')).status]).toEqual([429, 200]);
});
