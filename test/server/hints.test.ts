// Each way by which the engine's hints reach a caller, who has no flags to follow them with.
import { beforeAll, expect, test } from 'vitest';
import { folder } from '../support/command.ts';
import { batch, PARENT, serve } from '../support/server.ts';

const BINARY = Buffer.alloc(64, '\0\0\x01\x02\0\x03\0');
const LANGUAGES = { sourceLanguageCode: 'en', targetLanguageCode: 'es' };

let server;
beforeAll(async () => {
  const cwd = folder({
    'buckets/in/binary.txt': BINARY,
    'buckets/in/cues.srt': 'No cue here.',
    'buckets/out/.keep': '',
  });
  server = await serve({ cwd, args: ['--provider', 'apertium'] });
});

const messageOf = async (route, body) => (await server.call(route, body)).body.error.message;

test("a text's failure", async () => {
  const message = await messageOf('POST /language/translate/v2', { q: '字', target: 'es', format: 'text' });
  expect(message).toMatch(/cannot be told.*Give it with the source language field\.$/);
});

test("a document's error", async () => {
  const documentInputConfig = { mimeType: 'application/pdf', content: btoa('No PDF.') };
  expect(await messageOf(`POST /v3/${PARENT}:translateDocument`, { ...LANGUAGES, documentInputConfig })).toMatch(
    /not a PDF.*Give it the extension of its real format\.$/,
  );
});

test("a glossary's error", async () => {
  const inputConfig = { gcsSource: { inputUri: 'gs://in/binary.txt' } };
  expect(await messageOf(`POST /v3/${PARENT}/glossaries`, { languagePair: LANGUAGES, inputConfig })).toMatch(
    /save the file as UTF-8\.$/,
  );
});

test("a batch's files of errors, and its operation", async () => {
  const request = batch(['gs://in/binary.txt', 'gs://in/cues.srt'], 'gs://out/all/', { targetLanguageCodes: ['es'] });
  const { error } = await server.finished(await server.submit(request));
  expect(server.read('out/all/in_binary_es_errors.txt')).toMatch(/save the file as UTF-8\.\n$/);
  expect(server.read('out/all/in_cues_es_errors.txt')).toMatch(/extension of its real format\.\n$/);
  expect(error.message).toMatch(/^No file was translated(?!.*--)/);
});

test("an estimate's failures and warnings", async () => {
  const uploads = [];
  for (const [name, text] of [
    ['cues.srt', 'No cue here.'],
    ['short.txt', 'Hello'],
  ]) {
    uploads.push((await server.call(`POST /api/uploads?name=${name}`, text)).body.id);
  }
  const { failures, warnings } = (await server.call('POST /api/estimates', { uploads, targets: ['es'] })).body;
  expect(failures).toMatchObject([{ reason: expect.stringMatching(/extension of its real format\.$/) }]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/give it with the source language field\.$/),
    expect.stringMatching(/^Apertium gives the gist/),
  ]);
});
