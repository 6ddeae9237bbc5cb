import { describe, expect, it } from 'vitest';
import { plainText } from '../../src/core/segment.ts';
import { createTranslator } from '../../src/engine/translator.ts';
import { openDefaultStore } from '../../src/store/default-store.ts';
import { browse } from '../../src/store/memory.ts';
import { fakeProvider, shout } from '../support/fake-provider.ts';
import { configFor, projectWith } from '../support/project.ts';

const de = (text) => shout(text, 'de');

function app(source, target = undefined, more = '') {
  const project = projectWith({ 'wordferry.yaml': configFor('en.json', '{lang}.json', more) });
  project.write('en.json', source);
  if (target) project.write('de.json', target);
  return project;
}

async function peoplesTranslations(project) {
  const store = await openDefaultStore({ home: project.at('.state'), env: {} });
  const found = [];
  for await (const { target, labelKey } of browse(store, { approved: true })) found.push([plainText(target), labelKey]);
  await store.close();
  return found.sort();
}

describe("people's translations in a locale file", () => {
  it("enter the translation memory with their key, and a machine's do not", async () => {
    const project = app(
      { verb: 'Open', state: 'Open', hello: 'Good morning, {name}.', other: 'Close' },
      { verb: 'Öffnen', state: 'Offen', hello: '{name}, guten Morgen.' },
    );
    await project.sync();
    project.loseStore();
    await project.sync();
    expect(await peoplesTranslations(project)).toEqual([
      [', guten Morgen.', undefined],
      ['Offen', 'state'],
      ['Öffnen', 'verb'],
    ]);
  });

  it('follow renamed keys that have one source, and a renamed plural', async () => {
    const project = app(
      { menuOpen: 'Open', stateOpen: 'Open', n_one: '{{count}} file', n_other: '{{count}} files' },
      { menuOpen: 'Öffnen', stateOpen: 'Offen', n_one: 'eine Datei', n_other: '{{count}} Dateien' },
    );
    await project.sync();
    project.write('en.json', {
      state: { open: 'Open' },
      menu: { open: 'Open' },
      files_one: '{{count}} file',
      files_other: '{{count}} files',
    });
    expect(await project.sync({}, { memory: false })).toMatchObject({ bought: [], replaced: [], warnings: [] });
    expect(project.json('de.json')).toEqual({
      state: { open: 'Offen' },
      menu: { open: 'Öffnen' },
      files_one: 'eine Datei',
      files_other: '{{count}} Dateien',
    });
  });

  it('stay where a person has shifted a list in both files', async () => {
    const project = app({ steps: ['Open it', 'Fill it'] }, { steps: ['Öffnen', 'Füllen'] });
    await project.sync();
    project.write('en.json', { steps: ['Unplug it', 'Open it', 'Fill it'] });
    project.write('de.json', { steps: ['Ausstecken', 'Öffnen', 'Füllen'] });
    expect(await project.sync()).toMatchObject({ bought: [], outputs: [] });
  });

  it('stay through an accepted edit, are named at any other, and give way to force', async () => {
    const project = app({ a: 'Colour of the door', b: 'Select all' }, { a: 'Farbe der Tür', b: 'Alles wählen' });
    await project.sync();
    project.write('en.json', { a: 'Color of the door', b: 'Select none' });
    expect((await project.sync({ accept: ['a'] })).replaced).toMatchObject([{ key: 'b', translation: 'Alles wählen' }]);
    expect(project.json('de.json')).toEqual({ a: 'Farbe der Tür', b: de('Select none') });
    await project.sync({ force: true });
    expect(project.json('de.json').a).toBe(de('Color of the door'));
  });

  it('stay through an accepted edit of a PO message, whose text is its key', async () => {
    const entry = (id, text) => `msgid ""\nmsgstr "Language: ${text && 'de'}\\n"\n\nmsgid "${id}"\nmsgstr "${text}"\n`;
    const project = projectWith({
      'wordferry.yaml': configFor('a.pot', '{lang}.po'),
      'a.pot': entry('Pick a colour', ''),
      'de.po': entry('Pick a colour', 'Wähle eine Farbe'),
    });
    await project.sync();
    project.edit('a.pot', 'colour', 'color');
    expect((await project.sync({ accept: ['*'] })).bought).toEqual([]);
    expect(project.read('de.po')).toContain('\n\nmsgid "Pick a color"\nmsgstr "Wähle eine Farbe"');
  });

  it("are spared by a correction, which replaces a machine's text and an earlier correction", async () => {
    const project = app({ a: 'Open the door', b: 'Shut the door' }, { b: 'Mach zu' });
    await project.sync();
    for (const target of ['Tür auf', 'Öffne die Tür']) {
      const translator = createTranslator({ home: project.at('.state'), env: {} });
      await translator.correct(
        ['Open the door', 'Shut the door'].map((source) => ({ from: 'en', to: 'de', source, target })),
      );
      await translator.close();
      await project.sync();
      expect(project.json('de.json')).toEqual({ a: target, b: 'Mach zu' });
    }
    expect((await project.sync()).outputs).toEqual([]);
  });
});

it('keeps the plural forms that a person gave to a plain text, until its source changes', async () => {
  const forms = { one: 'Million', other: 'Millionen' };
  const project = app(
    { unit: 'Million', file: 'File', days: { one: 'A day', other: '%{count} days' } },
    { unit: forms, file: 'Datei', file_other: 'Dateien', days: '%{count} Tage' },
  );
  await project.sync();
  project.edit('en.json', '"file"', '"new": "Fresh", "file"');
  await project.sync();
  expect(project.json('de.json')).toMatchObject({
    unit: forms,
    new: de('Fresh'),
    file_other: 'Dateien',
    days: { other: '%{count} Tage' },
  });
  project.edit('en.json', 'Million', 'Billion');
  expect((await project.sync()).replaced).toMatchObject([{ key: 'unit' }]);
  expect(project.json('de.json').unit).toBe(de('Billion'));
});

it('upgrades a lock file of version 1 in place', async () => {
  const project = app({ open: 'Open', shut: 'Shut it now' }, { open: 'Öffnen', shut: 'Schließen' });
  const outputs = [{ path: 'de.json', language: 'de', from: 'en' }];
  project.write('wordferry.lock', {
    version: 1,
    inputs: [{ path: 'en.json', outputs, keys: { open: '7Qd_PYEl', shut: 'AAAAAAAA' } }],
  });
  expect((await project.sync()).bought).toEqual(['Shut it now']);
  expect(project.json('wordferry.lock')).toMatchObject({
    version: 2,
    inputs: [{ keys: { open: expect.stringMatching(/^7Qd_PYEl de\+/) } }],
  });
});

it("keeps every language's lock entry when runs end together", async () => {
  const project = app({ a: 'Open the door' });
  const languages = ['de', 'es', 'fr', 'ja'];
  await Promise.all(languages.map((to) => project.sync({}, { settings: { to: [to] }, memory: false })));
  expect(project.json('wordferry.lock').inputs[0].outputs.map(({ language }) => language)).toEqual(languages);
});

it.each([
  ['zh-Hans', '{lang_}.json', 'zh_CN.json'],
  ['nb', '{lang}.json', 'no.json'],
  ['pt-BR', '{lang}/a.json', 'pt_br/a.json'],
  ['he', 'values-{android}/a.json', 'values-he/a.json'],
])('writes %s to the file that exists for %s', async (to, output, existing) => {
  const project = projectWith({
    'wordferry.yaml': configFor('a.json', output, '', to),
    'a.json': '{"a":"Word"}',
    [existing]: '{}',
  });
  expect((await project.sync()).outputs).toMatchObject([{ output: project.at(existing) }]);
});

it('gives each entry its own context and glossary', async () => {
  const more = '    context: A game\n    glossary: terms.csv\n  - input: b.json\n    output: "b.{lang}.json"\n';
  const files = { 'a.json': '{"a":"The door"}', 'b.json': '{"a":"One door"}', 'terms.csv': 'en,de\ndoor,Tor\n' };
  const project = projectWith(
    { 'wordferry.yaml': configFor('a.json', 'a.{lang}.json', more), ...files },
    { reads: 'context' },
  );
  expect((await project.sync()).totals.files).toBe(2);
  expect(project.provider.received.map(({ context }) => context)).toEqual(['A game', undefined]);
  expect([project.json('a.de.json').a, project.json('b.de.json').a]).toEqual([`${de('The')} Tor`, de('One door')]);
});

it("uses an entry's own provider, and a format of the caller's", async () => {
  const read = async (input) => {
    const segment = { id: 'all', content: [Buffer.from(await input.bytes()).toString()] };
    return { segments: [segment], write: (translation) => Buffer.from(plainText(translation.of(segment))) };
  };
  const formats = [{ name: 'note', extensions: ['note'], load: async () => ({ read }) }];
  const project = projectWith({
    'wordferry.yaml': configFor('en', '{lang}/{path}', '    provider: pseudo\n'),
    'en/a.note': 'One',
  });
  await project.use((opened) => opened.sync(), { formats, provider: undefined });
  expect([project.read('de/a.note'), (await project.check({ formats })).ok]).toEqual(['[Öñé]', false]);
  await project.sync({}, { formats, provider: fakeProvider() });
  expect([project.read('de/a.note'), (await project.check({ formats })).ok]).toEqual([de('One'), true]);
});
