import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytesInput } from '../formats/kit/input.ts';
import { inspectGlossary } from './inspect.ts';
import { exportTermbase } from './write/convert.ts';

const inspect = (name, data, choices?) => inspectGlossary(bytesInput(name, data), choices);
const contentOf = (entries) => entries.map(({ terms, description }) => ({ terms, description }));
const usesOf = ({ columns }) => columns.map(({ use }) => use);

describe.each(['csv', 'tsv', 'xlsx', 'tmx', 'tbx', 'yaml'])('an export as %s', (form) => {
  const term = fc.constantFrom(
    'bill',
    'no',
    '007',
    '=1+1',
    "'=x",
    'a, "b"; c',
    '<R&D>',
    'a: #b',
    '<<',
    'null',
    '東京',
    'łódź',
  );
  const description = fc.constantFrom(undefined, undefined, 'to pay', 'two\nlines,  spaced', '- a dash');
  const glossary = fc
    .shuffledSubarray(['en', 'es', 'pt-BR', 'id', 'no', 'to', 'ast', 'zh-Hant'], { minLength: 2, maxLength: 4 })
    .chain((languages) => {
      const terms = fc
        .subarray(languages, { minLength: 2 })
        .chain((filled) => fc.record(Object.fromEntries(filled.map((tag) => [tag, term]))));
      const entries = fc.array(fc.record({ terms, description }), { minLength: 1, maxLength: 5 });
      return fc.record({ name: fc.constant('t'), languages: fc.constant(languages), entries });
    });

  test('comes back whole', async () => {
    const property = fc.asyncProperty(glossary, async (termbase) => {
      const { entries, problem } = await inspect(`t.${form}`, exportTermbase(termbase, form, termbase.languages[0]));
      expect(problem).toBeUndefined();
      expect(entries).toHaveLength(termbase.entries.length);
      expect(contentOf(entries)).toEqual(expect.arrayContaining(termbase.entries));
    });
    await fc.assert(property, { seed: 23, numRuns: 150 });
  });

  test('may be empty', async () => {
    const bytes = exportTermbase({ name: 't', languages: ['en', 'es'], entries: [] }, form, 'en');
    expect(await inspect(`t.${form}`, bytes)).toMatchObject({ entries: [], problem: undefined });
  });
});

test('a misspelt language is named, and can be put right', async () => {
  const file = 'id,en,Spansh,fr\n1,bill,factura,facture\n';
  const guess = await inspect('t.csv', file);
  expect(usesOf(guess)).toEqual(['-', 'en', '-', 'fr']);
  expect(guess.warnings).toMatchObject([
    { code: 'glossary-column-ignored', message: expect.stringContaining('"Spansh"') },
  ]);
  expect(await inspect('t.csv', file, { uses: ['-', 'en', 'es', 'fr'] })).toMatchObject({
    entries: [{ terms: { en: 'bill', es: 'factura', fr: 'facture' } }],
    warnings: [],
  });
});

test('a header that was taken for an entry can be declared', async () => {
  const { entries, columns } = await inspect('t.csv', 'en,Spansh\nbill,factura\n', {
    headerRows: 1,
    uses: ['en', 'es'],
  });
  expect(contentOf(entries)).toEqual([{ terms: { en: 'bill', es: 'factura' } }]);
  expect(columns[1]).toEqual({ label: 'Spansh', use: 'es', examples: ['factura'] });
});

test.each([
  ['t.csv', 'bill,factura,to pay\n', ['', '', ''], ['en', 'es', 'description'], { en: 'bill', es: 'factura' }],
  [
    't.yaml',
    'es:\n  bill: factura\nfr:\n  bill: facture\n',
    ['', 'es', 'fr'],
    ['en', 'es', '-'],
    { en: 'bill', es: 'factura' },
  ],
])('%s with unnamed columns has no entries until they are named', async (name, file, guessed, uses, terms) => {
  const guess = await inspect(name, file);
  expect([usesOf(guess), guess.entries, guess.problem.code]).toEqual([guessed, [], 'glossary-ambiguous-language']);
  expect(await inspect(name, file, { uses })).toMatchObject({ entries: [{ terms }], problem: undefined });
  expect((await inspect(name, file, { uses: ['es', 'es', '-'] })).problem.message).toContain(
    'Two columns are in Spanish',
  );
});

test('naming the languages settles the code page', async () => {
  const file = iconv.encode('book;książka\n', 'win1250');
  const { entries, encoding } = await inspect('t.csv', file, { uses: ['en', 'pl'] });
  expect([encoding, entries[0].terms.pl]).toEqual(['windows-1250', 'książka']);
});

test('a stray separator is named, and never passes for a column that is left out', async () => {
  const guess = await inspect('t.csv', 'en,es\nbill,factura\ntip,propina\nyes, please,sí\n');
  expect([usesOf(guess), guess.entries]).toEqual([['en', 'es', ''], []]);
  expect(guess.warnings).toMatchObject([{ place: { line: 4 }, message: expect.stringContaining('Quote a term') }]);
});

test('a column of keys beside two languages is left out', async () => {
  const { entries } = await inspect('t.csv', 'term,en,es\nbilling.noun,bill,factura\n');
  expect(contentOf(entries)).toEqual([{ terms: { en: 'bill', es: 'factura' } }]);
});
