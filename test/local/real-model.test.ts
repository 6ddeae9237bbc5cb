// A published model from the hub, through the library. T5 is small, and more mirrors of the hub have it than OPUS-MT.
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { createTranslator, loadGlossary } from '../../src/index.ts';
import { folder } from '../support/command.ts';

const MODEL = 'google-t5/t5-small';

// It lies in the user's own cache, so that it is downloaded once.
const env = { ...process.env, HF_HUB_OFFLINE: undefined, WORDFERRY_MODELS: undefined };
const translator = createTranslator({ provider: 'local', model: MODEL, env, home: folder(), memory: false });
let unavailable;

beforeAll(async () => {
  const [provider] = await translator.providers();
  await provider.prepare('en', 'de').catch((error) => {
    if (error.code !== 'model-unavailable') throw error;
    unavailable = error.message;
    process.stderr.write(`The tests of a real model are skipped. ${unavailable}\n`);
  });
}, 600_000);
beforeEach(({ skip }) => skip(unavailable !== undefined, unavailable));
afterAll(() => translator.close());

async function translate(to, sources, options = {}) {
  const { texts } = await translator.translateTexts(sources, { from: 'en', to, ...options });
  return texts.map(({ translations }) => translations[to]);
}

test('translates every sentence of a paragraph', async () => {
  const [paragraph] = await translate('de', ['The house is small. Dr. Smith lives there. Is the garden green?']);
  expect(paragraph).toMatch(/^Das Haus ist klein\. Dr\. Smith .*dort\. Ist der Garten grün\?$/);
});

test('puts formatting on its words when they change places', async () => {
  expect(await translate('fr', ['She has a <b>red</b> <i>car</i>.'])).toEqual([
    expect.stringContaining('<i>voiture</i> <b>rouge</b>.'),
  ]);
});

test('puts placeholders where the grammar wants them', async () => {
  expect(await translate('de', ['We have sent your ticket to {email}.', 'You have {count} new messages.'])).toEqual([
    expect.stringMatching(/^Wir haben .* an \{email\} ge\w+\.$/),
    'Sie haben {count} neue Nachrichten.',
  ]);
});

test('fits the sentence around a term', async () => {
  const glossary = await loadGlossary(`${folder({ 'terms.csv': 'en,de\ndashboard,Übersichtsseite\n' })}/terms.csv`);
  expect(await translate('de', ['Open the dashboard now.'], { glossary })).toEqual([
    expect.stringContaining('die Übersichtsseite'),
  ]);
});

test('keeps what its vocabulary lacks', async () => {
  expect(await translate('de', ['🎉 He lives in Łódź.'])).toEqual([
    expect.stringMatching(/^🎉 Er (lebt|wohnt) in Łódź\.$/),
  ]);
});

test('refuses a direction that the model lacks', async () => {
  await expect(translate('es', ['Good morning.'])).rejects.toMatchObject({ code: 'unsupported-language' });
});
