import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder } from '../../test/support/command.ts';
import { isTerm } from '../core/segment.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { createGlossary } from './create-glossary.ts';
import { findGlossaryFiles } from './find-files.ts';
import { loadGlossary } from './load.ts';
import { readDeclaredEntries, readSentencePairs } from './resources.ts';

async function apply(files, text, from, to, options = {}) {
  const inputs = Object.entries(files).map(([name, data]) => bytesInput(name, data));
  const warnings = [];
  const use = (await loadGlossary(inputs, options)).use([to].flat(), (message) => warnings.push(message));
  const content = (await use.matcher(from, [to].flat()[0]))?.mark([text]) ?? [];
  return { targets: content.filter(isTerm).map(({ target }) => target), warnings, figures: use.figures() };
}

describe('languages', () => {
  const set = {
    't.csv': 'en-US,en-GB,pt,pt-BR,pt-PT\ntruck,lorry,,caminhão,camião\nbill,,fatura,,\nbus,,,,autocarro\n',
  };

  test.each([
    ['en', 'pt-BR', 'truck lorry bill bus', ['caminhão', 'caminhão', 'fatura']],
    ['en-GB', 'pt-PT', 'lorry bus', ['camião', 'autocarro']],
    ['pt-BR', 'en-GB', 'caminhão', ['lorry']],
    ['en-US', 'en-GB', 'truck', ['lorry']],
    [undefined, 'pt-BR', 'truck', ['caminhão']],
  ])('from %s into %s', async (from, to, text, expected) => {
    expect((await apply(set, text, from, to)).targets).toEqual(expected);
  });

  test('that are missing or chosen among regions are warned of', async () => {
    expect((await apply(set, 'x', 'en', 'de')).warnings).toEqual([expect.stringContaining('no terms from en into de')]);
    expect((await apply(set, 'x', 'en', 'de', { optional: true })).warnings).toEqual([]);
    const { warnings } = await apply({ 't.csv': 'en,pt-PT,pt-BR\nbus,autocarro,ônibus\n' }, 'bus', 'en', 'pt');
    expect(warnings).toEqual([expect.stringContaining('pt-BR serves pt')]);
  });

  test('are never guessed', async () => {
    await expect(apply({ 't.csv': 'en,fr,es\nx,y,z\n' }, 'x', undefined, 'es')).rejects.toMatchObject({
      hint: { option: 'from' },
    });
    await expect(apply({ 't.csv': 'bill,factura\n' }, 'x', 'en', ['es', 'fr'])).rejects.toMatchObject({
      code: 'glossary-ambiguous-language',
      hint: { option: 'glossaryLanguages' },
    });
    expect((await apply({ 't.csv': 'Acme,Acme\n' }, 'Acme', 'en', ['es', 'fr'])).targets).toEqual(['Acme']);
  });

  test('go one way in a pair', async () => {
    const pair = { name: 'pair', entries: [{ terms: { en: 'bill', es: 'factura' } }], source: 'en', oneWay: true };
    const use = createGlossary(pair).use(['en', 'es'], () => {});
    expect(await use.matcher('en', 'es')).toBeDefined();
    expect(await use.matcher('es', 'en')).toBeUndefined();
  });
});

test('conflicts and stopwords are reported with their lines', async () => {
  const file = { 't.csv': 'bill,factura\nThe,El\nbill,cuenta\nbill,factura\ndie,morir\n' };
  expect(await apply(file, 'The bill die', 'en', 'es')).toMatchObject({
    targets: ['factura', 'morir'],
    warnings: [
      't.csv, line 2: "The" is ignored, since it is only a stopword.',
      't.csv, line 3: "bill" is "cuenta" here, but "factura" at line 1, which is used. Remove one of them.',
    ],
  });
});

test("a later file wins, and a region's section over its language's, with no conflict", async () => {
  const files = {
    'a.yaml': 'es-MX:\n  bill: nota\n  tip: propina\n',
    'b.yaml': 'es:\n  bill: factura\n  car: coche\nes-MX:\n  car: carro\n',
  };
  expect(await apply(files, 'bill tip car', 'en', 'es-MX')).toMatchObject({
    targets: ['factura', 'propina', 'carro'],
    warnings: [],
  });
});

test('the figures count entries, matches and near misses', async () => {
  const { figures } = await apply(
    { 't.csv': 'bill,factura\ntip,propina\nfee,tasa\n' },
    'bill bill Tip Tip',
    'en',
    'es',
  );
  expect(figures).toEqual({ loaded: 3, matched: 1, unused: 2, nearMisses: [{ term: 'tip', found: 'Tip', count: 2 }] });
});

test('a language without a stemmer is named, and an empty file refused', async () => {
  const { warnings } = await apply({ 't.csv': 'konto,cuenta\n' }, 'konto', 'pl', 'es', { inflect: true });
  expect(warnings).toEqual([expect.stringContaining('no stemmer for Polish')]);
  await expect(apply({ 't.csv': 'en,es\n' }, 'x', 'en', 'es')).rejects.toThrow('t.csv: it holds no entries');
});

test("the look-up goes from the user's files to the project's", () => {
  const names = [
    '.config/yaku/glossary.yaml',
    '.config/wordferry/glossary.yaml',
    'p/.yaku-glossary.yaml',
    'p/.wordferry-glossary.yaml',
  ];
  const HOME = folder(Object.fromEntries(names.map((name) => [name, ''])));
  expect(findGlossaryFiles({ HOME }, join(HOME, 'p')).map((path) => relative(HOME, path))).toEqual(names);
});

describe('a declared glossary', () => {
  const file = bytesInput('t.csv', 'en-US,es,fr,description\nbill,factura,facture,to pay\ntip,,pourboire,\n');

  test('has the declared languages alone', async () => {
    const { entries } = await readDeclaredEntries(file, { kind: 'pair', languages: ['EN', 'es'] });
    expect(entries).toEqual([{ terms: { en: 'bill', es: 'factura' }, description: 'to pay' }]);
    const set = await readDeclaredEntries(file, { kind: 'set', languages: ['en', 'fr', 'de'] });
    expect(set.entries.map(({ terms }) => terms.fr)).toEqual(['facture', 'pourboire']);
    await expect(readDeclaredEntries(file, { kind: 'pair', languages: ['en', 'de'] })).rejects.toThrow(
      'no entries in en, de',
    );
  });

  test("takes the one language that YAML's sections lack for its source, and never guesses", async () => {
    const yaml = bytesInput('t.yaml', 'es:\n  bill: factura\nfr:\n  bill: facture\n');
    const { entries } = await readDeclaredEntries(yaml, { kind: 'set', languages: ['es', 'en', 'fr'] });
    expect(entries).toEqual([{ terms: { en: 'bill', es: 'factura', fr: 'facture' } }]);
    const translations = await readDeclaredEntries(yaml, { kind: 'set', languages: ['es', 'fr'] });
    expect(translations.entries).toEqual([{ terms: { es: 'factura', fr: 'facture' } }]);
    await expect(readDeclaredEntries(yaml, { kind: 'set', languages: ['es', 'en', 'de'] })).rejects.toThrow(
      '# source: en',
    );
  });

  test('of sentences has no limit on their length', async () => {
    const source = 'Long. '.repeat(300).trim();
    expect(await readSentencePairs(bytesInput('s.tsv', `${source}\tLargo.\n`), 'en', 'es')).toEqual([
      { source, target: 'Largo.' },
    ]);
  });
});
