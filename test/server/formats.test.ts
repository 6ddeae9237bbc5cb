import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { folder } from '../support/command.ts';
import { textsOf } from '../support/office.ts';
import { epub, odf, partOf, zip } from '../support/packages.ts';
import { PARENT, provider, ru, serve } from '../support/server.ts';

const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const ANDROID =
  '<resources><string name="a">Hello</string><string name="b" translatable="false">Kept</string></resources>';
const RTF = String.raw`{\rtf1\ansi Hello\par}`;

let server;

beforeAll(async () => {
  const cwd = folder({
    'buckets/in/strings.xml': ANDROID,
    'buckets/in/book.epub': epub('<p>Hello</p>'),
    'buckets/in/letter.odt': odf('text', '<text:p>Hello</text:p>'),
    'buckets/in/note.rtf': RTF,
    'buckets/in/site.zip': zip({ 'a.txt': 'Hello' }),
    'buckets/out/.keep': '',
  });
  server = await serve({ cwd, env: (await provider()).env });
});

async function translate(content, mimeType, formatOptions?) {
  const { body } = await server.call(`POST /v3/${PARENT}:translateDocument`, {
    sourceLanguageCode: 'en',
    targetLanguageCode: 'ru',
    documentInputConfig: { mimeType, content: Buffer.from(content).toString('base64') },
    formatOptions,
  });
  const { byteStreamOutputs = [''], mimeType: type } = body.documentTranslation ?? {};
  return { bytes: Buffer.from(byteStreamOutputs[0], 'base64'), type, error: body.error };
}

it("takes any format's options", async () => {
  const { bytes } = await translate('id,name\nboat,Hello\n', 'text/csv', { columns: 'name', header: 'true' });
  expect(bytes.toString()).toBe(`id,name\nboat,${ru('Hello')}\n`);
});

it.each([
  [{ xmlRules: 'rules.xml' }, 'There is no format option "xmlRules"'],
  [{ fonts: 'a.ttf' }, 'There is no format option "fonts"'],
  [{ bilingual: 'perhaps' }, 'must be true or false'],
])('refuses the options %j', async (options, message) => {
  const { error } = await translate('<a>Hello</a>', 'application/xml', options);
  expect(error).toMatchObject({ status: 'INVALID_ARGUMENT', message: expect.stringContaining(message) });
});

it('tells XML vocabularies apart by their content', async () => {
  expect((await translate(ANDROID, 'application/xml')).bytes.toString()).toBe(ANDROID.replace('Hello', ru('Hello')));
});

it('answers an old Office format with the modern one', async () => {
  const { bytes, type } = await translate(RTF, 'application/rtf');
  expect([type, textsOf(bytes)]).toEqual([DOCX, [ru('Hello')]]);
});

it('translates a batch of these formats, with its options', async () => {
  const { body } = await server.call(`POST /v3/${PARENT}:batchTranslateDocument`, {
    sourceLanguageCode: 'en',
    targetLanguageCodes: ['ru'],
    inputConfigs: [{ gcsSource: { inputUri: 'gs://in/*' } }],
    outputConfig: { gcsDestination: { outputUriPrefix: 'gs://out/all/' } },
    formatOptions: { bilingual: 'true' },
  });
  await expect.poll(async () => (await server.call(`GET /v3/${body.name}`)).body.done, { timeout: 60_000 }).toBe(true);
  const outputs = join(server.cwd, 'buckets/out/all');
  const output = (extension) =>
    readFileSync(
      join(
        outputs,
        readdirSync(outputs).find((name) => name.endsWith(extension)),
      ),
    );
  expect(output('.xml').toString()).toBe(ANDROID.replace('Hello', ru('Hello')));
  expect(partOf(output('.epub'), 'book/text/café.xhtml')).toMatch(
    new RegExp(`<p>Hello <span[^>]*>${ru('Hello')}</span>`),
  );
  expect(partOf(output('.odt'), 'content.xml')).toContain(ru('Hello'));
  expect(partOf(output('.zip'), 'a.txt')).toBe(ru('Hello'));
  expect(textsOf(output('.docx'))).toEqual([ru('Hello')]);
});
