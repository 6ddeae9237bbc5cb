import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { folder } from '../support/command.ts';
import { pseudoTranslate } from '../support/doubles/azure.ts';
import { batch, CLIENTS, outcome, PARENT, provider, ru, serve } from '../support/server.ts';

const FILES = {
  'in/b/c.txt': 'Open the account.\n',
  'in/b/d.tsv': 'x1\tOpen <b>the</b> door.\nx2\t"Say ""yes""\tnow."\n',
  'in/b/e.tsv': 'First row.\r\n\r\nThird row.\r\n',
  'in/b/f.html': '<p>One <i>page</i></p>',
  'in/plain.tsv': 'a <b & c\n',
  'in/alike/a/b_c.txt': 'First file.',
  'in/alike/a_b/c.txt': 'Second file.',
  'in/bad/good.txt': 'All is well.',
  'in/bad/half.txt': 'A fine line.\n\nA poison line.\n',
  'in/bad/half.tsv': 'a\tA fine row.\nb\tA poison row.\n',
  'in/bad/all.tsv': 'c\tOnly poison.\n',
  'in/bad/wide.tsv': 'a\tb\tc\n',
  'in/bad/picture.png': 'not text',
  'in/app.json': '{ "hello": "Hello {name}" }\n',
  'in/long.txt': 'a'.repeat(2001),
  'in/empty.txt': '',
  ...Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`many/${at}.txt`, 'Text.'])),
  'out/used/old.txt': 'old',
};

let server;
let azure;
const run = async (...request) => server.finished(await server.submit(batch(...request)));

beforeAll(async () => {
  azure = await provider({ fault: ({ texts }) => texts.some((text) => text.includes('poison')) && 'refused' });
  const cwd = folder(Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`buckets/${path}`, text])));
  const args = ['--limit', 'batch-files=8,batch-characters=2000', '--offer', 'fake=pseudo'];
  server = await serve({ cwd, env: azure.env, args });
});

describe.each(CLIENTS)("Google's client over %s, in %s", (transport, version) => {
  it('gets the documented files, and a duplicate input once', async () => {
    const out = `out/${transport}-${version}`;
    const request = batch(['gs://in/b/*', 'gs://in/b/c.txt'], `gs://${out}/`, {
      parent: PARENT,
      targetLanguageCodes: ['ru', 'uk'],
    });
    const reply = await outcome(server.client(transport, version).batchTranslateText(request));

    const characters = 2 * (18 + 21 + 14 + 20 + 22);
    expect([reply.totalCharacters, reply.translatedCharacters, reply.failedCharacters].map(Number)).toEqual([
      characters,
      characters,
      0,
    ]);
    const index = server.rows(`${out}/index.csv`);
    expect(index).toHaveLength(8);
    expect(index).toContainEqual(['gs://in/b/c.txt', 'uk', `gs://${out}/in_b_c_uk_translations.txt`, '', '', '']);
    expect(server.list(out)).toHaveLength(9);
    expect(server.read(`${out}/in_b_c_uk_translations.txt`)).toBe(pseudoTranslate('Open the account.\n', 'uk'));
    expect(server.read(`${out}/in_b_f_ru_translations.html`)).toBe(`<p>${ru('One')} <i>${ru('page')}</i></p>`);
    expect(
      server.rows(`${out}/in_b_d_ru_translations.tsv`, '\t').map((row) => row.map((cell) => cell.replace('\t', ' '))),
    ).toEqual([
      ['x1', 'Open <b>the</b> door.', `${ru('Open')} <b>${ru('the')}</b> ${ru('door.')}`],
      ['x2', 'Say "yes" now.', ru('Say "yes" now.')],
    ]);
    expect(server.read(`${out}/in_b_e_ru_translations.tsv`)).toBe(
      `0\tFirst row.\t${ru('First row.')}\n2\tThird row.\t${ru('Third row.')}\n`,
    );
  });
});

describe('a batch', () => {
  it('reads a TSV as plain text when told to', async () => {
    await run([], 'gs://out/plain', {
      inputConfigs: [{ mimeType: 'text/plain', gcsSource: { inputUri: 'gs://in/plain.tsv' } }],
    });
    expect(server.rows('out/plain/in_plain_ru_translations.tsv', '\t')).toEqual([['0', 'a <b & c', ru('a <b & c')]]);
  });

  it('takes any format that Wordferry reads, an empty file, and S3 names', async () => {
    const { response } = await server.finished(
      await server.submit({
        source_language_code: 'en',
        target_language_codes: 'ru',
        input_configs: ['app.json', 'empty.txt'].map((name) => ({ s3_source: { input_uri: `s3://in/${name}` } })),
        output_config: { s3_destination: { output_uri_prefix: 's3://out/json/' } },
      }),
    );
    expect(response.failedCharacters).toBe('0');
    expect(JSON.parse(server.read('out/json/in_app_ru_translations.json'))).toEqual({ hello: `${ru('Hello')} {name}` });
    expect(server.read('out/json/in_empty_ru_translations.txt')).toBe('');
  });

  it('keeps apart two inputs whose names flatten alike', async () => {
    await run('gs://in/alike/**', 'gs://out/alike/');
    const outputs = server
      .rows('out/alike/index.csv')
      .map(([input, , output]) => [input, server.read(output.slice('gs://'.length))]);
    expect(Object.fromEntries(outputs)).toEqual({
      'gs://in/alike/a/b_c.txt': ru('First file.'),
      'gs://in/alike/a_b/c.txt': ru('Second file.'),
    });
  });

  it('gives each language the provider that its model names', async () => {
    await run('gs://in/b/c.txt', 'gs://out/models/', {
      targetLanguageCodes: ['ru', 'de'],
      models: { de: `${PARENT}/models/fake` },
    });
    expect(server.read('out/models/in_b_c_de_translations.txt')).toMatch(/^\[Öpéñ/);
    expect(server.read('out/models/in_b_c_ru_translations.txt')).toBe(ru('Open the account.\n'));
  });

  it('writes errors for what failed, and no file with a hole in it', async () => {
    const { metadata, response } = await run('gs://in/bad/*', 'gs://out/bad/');
    expect(metadata.state).toBe('SUCCEEDED');
    expect(Number(response.failedCharacters)).toBe(
      FILES['in/bad/half.txt'].length + 'A poison row.Only poison.'.length,
    );
    expect(Number(response.translatedCharacters)).toBe('All is well.A fine row.'.length);
    expect(server.list('out/bad').map((name) => name.replace('in_bad_', ''))).toEqual([
      ...['all_ru_errors.tsv', 'good_ru_translations.txt', 'half_ru_errors.tsv', 'half_ru_errors.txt'],
      ...['half_ru_translations.tsv', 'picture_ru_errors.txt', 'wide_ru_errors.tsv', 'index.csv'],
    ]);
    const refusal = expect.stringContaining('Azure');
    expect(server.rows('out/bad/in_bad_half_ru_translations.tsv', '\t')).toEqual([
      ['a', 'A fine row.', ru('A fine row.')],
      ['b', 'A poison row.', ''],
    ]);
    expect(server.rows('out/bad/in_bad_half_ru_errors.tsv', '\t')).toEqual([['b', 'A poison row.', refusal]]);
    expect(server.rows('out/bad/in_bad_all_ru_errors.tsv', '\t')).toEqual([['c', 'Only poison.', refusal]]);
    expect(server.read('out/bad/in_bad_half_ru_errors.txt')).toMatch(/^line 3: .*Azure/);
    expect(server.read('out/bad/in_bad_wide_ru_errors.tsv')).toContain('gs://in/bad/wide.tsv: row 1 has 3 columns');
  });

  it('fails when no file is translated', async () => {
    const { metadata, error } = await run('gs://in/bad/all.tsv', 'gs://out/none/');
    expect([metadata.state, error.code]).toEqual(['FAILED', 9]);
  });

  it('fails before it buys anything when it has too many code points', async () => {
    const { received } = azure.bill;
    const { error } = await run('gs://in/long.txt', 'gs://out/long/');
    expect(error).toEqual({
      code: 3,
      message: expect.stringMatching(/2,001 code points.*the limit named batch-characters/),
      details: [expect.objectContaining({ domain: 'wordferry', reason: 'over-limit' })],
    });
    expect(azure.bill.received).toBe(received);
  });

  it.each([
    ['eleven targets', { targetLanguageCodes: 'ru uk bg mk kk ky tt ba de es fr'.split(' ') }, /limit is 10/],
    ['no target', { targetLanguageCodes: [] }, /targetLanguageCodes is empty/],
    ['no source', { sourceLanguageCode: '' }, /sourceLanguageCode is required/],
    ['the source as a target', { targetLanguageCodes: ['en'] }, /is the source language/],
    ['a language that the provider lacks', { targetLanguageCodes: ['tlh-Cyrl'] }, /no translation from English/],
    ['a label in capitals', { labels: { Team: 'x' } }, /label "Team"/],
    ['a long label', { labels: { team: 'x'.repeat(64) } }, /up to 63/],
    [
      "another location's model",
      { models: { ru: 'projects/demo/locations/europe/models/general/nmt' } },
      /same project and location/,
    ],
    ['a model for no target', { models: { de: 'general/nmt' } }, /not in targetLanguageCodes/],
    ['too many files', batch('gs://many/*', 'gs://out/no/'), /limit of 8 files/],
    ['a destination in use', batch('gs://in/b/c.txt', 'gs://out/used/'), /not empty/],
    ['a destination outside the bucket', batch('gs://in/b/c.txt', 'gs://out/../../no/'), /cannot hold/],
    [
      'a MIME type against the extension',
      { inputConfigs: { mimeType: 'text/html', gcsSource: { inputUri: 'gs://in/b/c.txt' } } },
      /does not fit/,
    ],
    ['a misspelt field', { glosaries: {} }, /Unknown name "glosaries"/],
  ])('refuses %s', async (_, change, message) => {
    const { status, body } = await server.call(
      `POST /v3/${PARENT}:batchTranslateText`,
      batch('gs://in/b/c.txt', 'gs://out/no/', change),
    );
    expect([status, body.error]).toEqual([
      400,
      { code: 400, status: 'INVALID_ARGUMENT', message: expect.stringMatching(message), details: expect.any(Array) },
    ]);
    expect(existsSync(join(server.cwd, 'buckets/out/no'))).toBe(false);
  });

  it('refuses the location global, and an input that is not there', async () => {
    const global = await server.call(
      'POST /v3/projects/demo/locations/global:batchTranslateText',
      batch('gs://in/b/c.txt', 'gs://out/no/'),
    );
    expect(global.body.error.message).toContain('location global');
    for (const [input, output] of [
      ['gs://in/none.txt', 'gs://out/no/'],
      ['gs://in/none/*', 'gs://out/no/'],
      ['gs://in/b/c.txt', 'gs://nowhere/'],
    ]) {
      expect((await server.call(`POST /v3/${PARENT}:batchTranslateText`, batch(input, output))).status).toBe(404);
    }
  });
});

describe.each(['rest', 'grpc'])('operations over %s', (transport) => {
  it('are listed newest first, in pages, and deleted', async () => {
    const parent = `projects/demo/locations/${transport}`;
    const client = server.client(transport);
    const names = [];
    for (const at of [1, 2, 3]) {
      const [{ name }] = await client.batchTranslateText(
        batch('gs://in/b/c.txt', `gs://out/list-${transport}-${at}/`, { parent }),
      );
      names.unshift(name);
      expect((await server.call(`POST /v3/${name}:wait`, { timeout: '30s' })).body.done).toBe(true);
    }
    const listed = async () =>
      (await client.operationsClient.listOperations({ name: parent, pageSize: 2 }))[0].map(({ name }) => name);
    expect(await listed()).toEqual(names);
    expect((await server.call(`GET /v3/${parent}/operations?filter=done=false`)).body.operations).toEqual([]);

    await client.deleteOperation({ name: names[0] });
    expect(await listed()).toEqual(names.slice(1));
    expect((await server.operation(names[0])).error.status).toBe('NOT_FOUND');
  });
});
