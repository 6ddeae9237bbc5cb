import { statSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { AWKWARD, databases, entry } from '../../test/support/store.ts';
import { plainText } from '../core/segment.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { compactMemory } from '../store/compact.ts';
import { ADOPTED, APPROVED, browse, forget, importedVariant, remember } from '../store/memory.ts';
import { approvedEntry } from './approve.ts';
import { FuzzyMatcher } from './fuzzy-matches.ts';
import { exportTmx } from './tmx-export.ts';
import { importTmx } from './tmx-import.ts';
import { encodeWarnings } from './warnings.ts';

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

const word = (number) => `w${number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}ord`;
const filler = (count) => Array.from({ length: count }, (_, at) => entry(`The ${word(at)} has a ${word(at * 7 + 1)}`));
const warned = (code) => encodeWarnings([{ code, message: 'Check it.' }]);

describe.each(databases())('$name', ({ name, create, connect }) => {
  let store;
  beforeEach(async () => {
    store = await connect(await create());
  });
  const similarTo = async (text, project = 'demo') => {
    const [matches] = await new FuzzyMatcher(store, project, { source: 'en', target: 'es' }).find([[text]]);
    return matches.map(({ target }) => plainText(target));
  };
  const importText = (text) => importTmx(store, bytesInput('a.tmx', Buffer.from(text)), {});

  test('finds a fuzzy match among the oldest of many entries, and one that is stored later', async () => {
    await remember(store, [entry('Your order was shipped from our northern warehouse today'), ...filler(21_000)]);
    expect(await similarTo('Your order was shipped from our southern warehouse today')).toEqual([
      'Your order was shipped from our northern warehouse today!',
    ]);
    await remember(store, [entry('Please enter your current password again')]);
    expect(await similarTo('Please enter your current password')).toHaveLength(1);
    expect(await similarTo('Nothing here resembles anything')).toEqual([]);
  });

  test("prefers a person's translation, and passes over doubtful ones and other projects and languages", async () => {
    const text = 'Please enter your current password again';
    const other = (changes) => entry(`${text} now`, changes);
    await remember(store, [
      entry(text, { variant: APPROVED, target: ['by a person'], createdAt: 1 }),
      entry(text, { target: ['by a machine'] }),
      other({ warning: warned('too-long') }),
      other({ project: 'other' }),
      other({ targetLanguage: 'fr' }),
      other({ sourceLanguage: 'de' }),
    ]);
    expect(await similarTo('Please enter your current password')).toEqual(['by a person']);
  });

  test('indexes what is stored after the memory was cleared', async () => {
    await remember(store, filler(5));
    await similarTo('Anything at all');
    await forget(store, {});
    await remember(store, [entry('Please enter your current password again')]);
    expect(await similarTo('Please enter your current password')).toHaveLength(1);
  });

  test.each([
    [{ text: 'ДВЕРЬ' }, 'door'],
    [{ before: 200 }, 'door'],
    [{ since: 300 }, 'roof'],
    [{ warning: 'too-long' }, 'wall'],
    [{ warning: true, since: 201 }, 'roof'],
  ])('forgets by %j', async (filter, forgotten) => {
    await remember(store, [
      entry('door', { target: ['Дверь ', { kind: 'word', id: 1 }], createdAt: 100 }),
      entry('wall', { warning: warned('too-long'), createdAt: 200 }),
      entry('roof', { warning: 'An older warning.', createdAt: 300 }),
    ]);
    expect([await forget(store, { text: 'kind' }), await forget(store, filter)]).toEqual([0, 1]);
    expect((await all(browse(store, {}))).map(({ source }) => source[0])).not.toContain(forgotten);
  });

  test('gives the space of forgotten entries back', async () => {
    const sql = "select pg_relation_size('translations') as size";
    const size = async () =>
      name === 'SQLite'
        ? statSync(store.location).size + statSync(`${store.location}-wal`).size
        : (await store.db.executeQuery({ sql, parameters: [] })).rows[0].size;
    await remember(store, filler(12_000));
    const before = await size();
    await forget(store, {});
    await compactMemory(store);
    expect(await size()).toBeLessThan(before / 2);
  });

  test('an export comes back as it was', async () => {
    const label = approvedEntry({ from: 'en', to: 'es', source: 'Open', target: 'Abierto', key: 'status' });
    await remember(store, [
      ...AWKWARD.map((text) => entry(`Text ${text}`)),
      entry('Doubtful', { warning: warned('too-long'), project: 'other', sourceLanguage: undefined }),
      label,
      {
        ...approvedEntry({ from: 'en', to: 'es', source: 'Hi {name} there', target: 'Hola {name}' }),
        provider: ADOPTED,
      },
    ]);
    const stored = async () =>
      (await all(browse(store, {})))
        .map((found) => (found.variant === APPROVED ? { ...found, createdAt: 0 } : found))
        .sort((a, b) => a.phrase.localeCompare(b.phrase));
    const [before, tmx] = [await stored(), (await all(exportTmx(store, {}))).join('')];
    await forget(store, {});
    expect(await importText((await all(exportTmx(store, {}))).join(''))).toMatchObject({ imported: 0 });
    expect(await importText(tmx)).toEqual({ imported: before.length, machine: before.length - 2, skipped: [] });
    expect(await stored()).toEqual(before);
  });

  test("another tool's machine translations stay that, unless a person has changed them", async () => {
    const unit = (text, authors) =>
      `<tu ${authors}><tuv xml:lang="en"><seg>${text}</seg></tuv><tuv xml:lang="es"><seg>x</seg></tuv></tu>`;
    const units = unit('raw', 'creationid="MT!deepl"') + unit('edited', 'creationid="MT!deepl" changeid="editor"');
    await importText(`<tmx><header srclang="en"/><body>${units}</body></tmx>`);
    expect((await all(browse(store, {}))).map(({ source, variant }) => [source[0], variant]).sort()).toEqual([
      ['edited', APPROVED],
      ['raw', importedVariant('deepl')],
    ]);
  });

  test('a file that breaks off stores nothing', async () => {
    await remember(store, filler(6000));
    const tmx = (await all(exportTmx(store, {}))).join('');
    await forget(store, {});
    await expect(importText(tmx.slice(0, -30))).rejects.toMatchObject({ code: 'syntax-error' });
    expect(await all(browse(store, {}))).toEqual([]);
  });

  test('refuses a unit of more than a million elements, and counts each unit apart', async () => {
    const texts = '<tuv xml:lang="en"><seg>Hello</seg></tuv><tuv xml:lang="es"><seg>Hola</seg></tuv>';
    const unit = (notes) => `<tu srclang="en">${'<note/>'.repeat(notes)}${texts}</tu>`;
    await expect(importText(`<tmx>${unit(1_000_000)}</tmx>`)).rejects.toThrow('more than 1,000,000 elements');
    expect(await importText(`<tmx>${unit(510_000).repeat(2)}</tmx>`)).toMatchObject({ imported: 2 });
  });
});
