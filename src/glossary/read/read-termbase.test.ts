import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { xlsx } from '../../../test/support/office.ts';
import { bytesInput } from '../../formats/kit/input.ts';
import { readTermbase } from './read-termbase.ts';

const read = (name, data, options?) => readTermbase(bytesInput(name, data), options);
const termsOf = async (name, data, options?) => (await read(name, data, options)).entries.map(({ terms }) => terms);
const tmx = (units) => `<tmx version="1.4"><header srclang="en"/><body>\n${units}</body></tmx>`;
const tuv = (language, text) => `<tuv xml:lang="${language}"><seg>${text}</seg></tuv>`;

const PAIR = [{ source: 'bill', target: 'factura' }];
const SET = [{ en: 'bill', es: 'factura' }];

describe('a table', () => {
  test.each([
    ['t.csv', 'bill,factura', PAIR],
    ['t.tsv', 'bill\tfactura\r\n\r\n', PAIR],
    ['t.txt', ' bill ; factura ;\n;;\n', PAIR],
    ['t.csv', 'sep=;\n;bill;factura\n', PAIR],
    ['t.csv', 'Our terms\nbill,factura\n', PAIR],
    ['t.csv', 'Source Term,Translation\nbill,factura\n', PAIR],
    ['t.csv', 'Source language,Target language\nbill,factura\n', PAIR],
    ['t.csv', 'Exported,2026-01-02\nTarget,Source\nfactura,bill\n', PAIR],
    ['t.csv', 'EN,es\nbill,factura\n', SET],
    ['t.csv', 'Our terms,\n\nEnglish,Español\nbill,factura\n', SET],
    ['t.csv', 'id,term_en,Spanish (es),status\n7,bill,factura,ok\n', SET],
    ['t.csv', 'en,es,Source\nbill,factura,the sales team\n', SET],
    ['t.csv', 'en,es,fr\nbill,factura,\ntip,,\n', SET],
    ['t.csv', 'id,sourceLang,targetLang,sourceString,targetString\n1,en,es,bill,factura\n', SET],
    ['t.csv', 'en,id\nbill,tagihan\n', [{ en: 'bill', id: 'tagihan' }]],
    ['t.csv', 'Docker,~\n', [{ source: 'Docker', target: 'Docker' }]],
  ])('%s: %j', async (name, text, expected) => {
    expect(await termsOf(name, text)).toEqual(expected);
  });

  test.each([
    'cat,kat\nbill,rekening',
    'yes,ano\nno,ne',
    'English,Inglés\nbill,factura',
    'source,fuente\nbill,factura',
  ])('takes no entry of %j for a header', async (text) => {
    expect(await termsOf('t.csv', text)).toHaveLength(2);
  });

  test('keeps pos and description, and the line', async () => {
    const { entries } = await read('t.csv', 'en,es,POS,description\n\nbill,factura,noun,"to pay,\nsoon"\n');
    expect(entries).toEqual([{ terms: SET[0], pos: 'noun', description: 'to pay,\nsoon', place: 'line 3' }]);
  });

  test('without a header takes the languages that it is given', async () => {
    expect(await termsOf('t.csv', '7,bill,factura\n', { languages: ['-', 'EN', 'es'] })).toEqual(SET);
    expect(await termsOf('t.csv', 'source,target\nbill,factura\n', { languages: ['en', 'es'] })).toEqual(SET);
    await expect(read('t.csv', 'a,b,c', { languages: ['en', 'es'] })).rejects.toThrow('3 columns and no header');
    await expect(read('t.csv', 'a,b', { languages: ['en'] })).rejects.toThrow('Name two or more');
  });

  test.each(['utf16le', 'utf16be', 'win1251'])('may be in %s', async (encoding) => {
    const text = 'account\tучётная запись\nuser name\tимя пользователя\nsettings\tнастройки программы\n';
    const terms = await termsOf('t.tsv', iconv.encode(text, encoding, { addBOM: true }));
    expect(terms).toEqual(await termsOf('t.tsv', text));
  });

  test("has its code page told by its header's languages", async () => {
    const { entries, warnings } = await read('t.csv', iconv.encode('en;pl\nbook;książka\n', 'win1250'));
    expect(entries[0].terms.pl).toBe('książka');
    expect(warnings).toMatchObject([{ code: 'guessed-encoding', hint: { option: 'glossaryEncoding' } }]);
  });

  test('may be the sheets of a workbook', async () => {
    const sheets = {
      Notes: [['Ask before you edit']],
      Terms: [['Our terms'], [], [null, 'en', 'es'], [null, 'bill', 'factura']],
    };
    const { entries, warnings } = await read('t.XLSX', xlsx(sheets));
    expect(entries).toEqual([{ terms: SET[0], place: 'sheet "Terms", row 4' }]);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('sheet "Notes": it is ignored') }]);
  });

  test('warns of a term with no translation', async () => {
    const { warnings } = await read('t.csv', 'bill,factura\ntip,\n');
    expect(warnings).toEqual([
      { code: 'glossary-entry-ignored', message: 't.csv, line 2: "tip" is ignored, since it has no translation.' },
    ]);
  });
});

describe('TMX', () => {
  test('gives the first variant of each language, its segments joined and its markup gone', async () => {
    const english = '<tuv lang="EN"><seg><bpt i="1">&lt;b></bpt>bank</seg><x><seg><hi>account</hi></seg></x></tuv>';
    const units = `<tu>${english}${tuv('es', 'cuenta')}${tuv('es', 'otra')}</tu>\n<tu>${tuv('en', 'alone')}</tu>`;
    expect(await read('t.tmx', tmx(units))).toMatchObject({
      source: 'en',
      entries: [{ terms: { en: 'bank account', es: 'cuenta' } }],
      warnings: [{ message: expect.stringContaining('line 3: this unit is ignored') }],
    });
  });

  test('may skip 1,024 units and no more', async () => {
    const file = (skipped) => tmx(`<tu>${tuv('en', 'a')}${tuv('fr', 'b')}</tu>`.repeat(skipped));
    await read('t.tmx', file(1024), { languages: ['en', 'es'] });
    await expect(read('t.tmx', file(1025), { languages: ['en', 'es'] })).rejects.toThrow(
      'more than 1,024 of its units',
    );
  });
});

test.each([
  ['martif', 'termEntry', 'langSet', 'tig'],
  ['tbx', 'conceptEntry', 'langSec', 'termSec'],
])('TBX under <%s> writes the preferred term, and matches all', async (root, concept, section, group) => {
  const term = (text, status = '') =>
    `<${group}><term>${text}</term><termNote type="administrativeStatus">${status}</termNote></${group}>`;
  const english = `<${section} xml:lang="en">${term('check', 'deprecatedTerm-admn-sts')}${term('bill')}</${section}>`;
  const spanish = `<${section} xml:lang="es">${term('nota')}${term('factura', 'preferredTerm-admn-sts')}</${section}>`;
  const { entries } = await read('t.tbx', `<${root}><${concept}>${english}${spanish}</${concept}></${root}>`);
  expect(entries).toMatchObject([{ terms: SET[0], synonyms: { en: ['check'], es: ['nota'] } }]);
});

describe('YAML', () => {
  test('has sections in any case, ~ for what is kept, and only text', async () => {
    expect(await termsOf('t.yaml', 'ES:\n  Acme: ~\n  1.10: 1.100\n  null: "~"\nfr:\nno:\n  yes: ja\n')).toEqual([
      { source: 'Acme', es: 'Acme' },
      { source: '1.10', es: '1.100' },
      { source: 'null', es: '~' },
      { source: 'yes', no: 'ja' },
    ]);
  });

  test('may share terms through anchors', async () => {
    expect(await termsOf('t.yml', 'brands: &b\r  <<: *b\r  Acme: ~\n  Home: ~\nes:\n  <<: *b\n  Home: Casa\n')).toEqual(
      [
        { source: 'Home', es: 'Casa' },
        { source: 'Acme', es: 'Acme' },
      ],
    );
  });

  test('may be a list of concepts, or bare pairs', async () => {
    expect(await termsOf('t.yml', '- slug: x\n  en:\n    term: bill\n  es: factura\n')).toEqual(SET);
    expect(await termsOf('t.json', '{"bill": "factura"}')).toEqual(PAIR);
  });
});

describe('limits', () => {
  test('a term of 1,024 bytes is kept, and a longer one ignored', async () => {
    const { entries, warnings } = await read('t.csv', `x,${'é'.repeat(512)}\ny,${'é'.repeat(512)}z\n`);
    expect(entries).toHaveLength(1);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/line 2: .* longer than 1,024 bytes/) }]);
  });

  test('terms may total 10,485,760 bytes and no more', async () => {
    const full = `${'s'.repeat(1024)},${'t'.repeat(1024)}\n`.repeat(5120);
    expect(await termsOf('t.csv', full)).toHaveLength(5120);
    await expect(read('t.csv', `${full}x,y\n`)).rejects.toThrow('10,485,760 bytes at line 5121');
  });

  test('blank lines count toward the lines that a file may have', async () => {
    await expect(read('t.csv', `x,y${'\r\n'.repeat(2_100_001)}`)).rejects.toThrow(/t\.csv: .* 2,100,000 lines/);
  });

  test('warnings past the first 10,000 are only counted', async () => {
    const { warnings } = await read('t.csv', `en,es\nx,y\n${',y\n'.repeat(10_003)}`);
    expect(warnings).toHaveLength(10_001);
    expect(warnings.at(-1).message).toBe('t.csv: 3 more warnings are not listed.');
  });
});

test.each([
  ['t.csv', 'bill\ntip\n', /t\.csv:1: it has only one column/],
  ['t.csv', 'bill,factura,facture\n', /t\.csv:1: it has 3 columns .* the glossary's "languages" option/],
  ['t.csv', 'bill,factura\ntip,propina\nyes, please,sí\n', /t\.csv:3: this row has more than the 2 cells/],
  ['t.csv', 'sourceLang,targetLang,source,target\nen,??,a,b\n', /t\.csv:2: "\?\?" is not a language/],
  ['t.csv', Buffer.from([0, 1, 2, 3, 0, 0, 0, 255, 0, 7, 9]), /the glossary's "encoding" option/],
  ['t.tmx', '<tmx><body>\n<tu></body></tmx>', /t\.tmx:2:\d+: it is not well-formed/],
  ['t.tmx', '<html/>', /its root is <html>/],
  ['t.yaml', 'es:\nbill: factura\n', /t\.yaml:2: "bill" is not a language/],
  ['t.yaml', 'es:\n  bill: [a, b]\n', /t\.yaml:2: a term and its translation must each be one text/],
  ['t.yaml', 'es:\n  bill: a: b\n', /t\.yaml:2: this is not valid YAML/],
  ['t.yaml', 'es:\n  <<: text\n', /only sections of terms can be merged/],
])('%s with %j is refused', async (name, data, message) => {
  await expect(read(name, data)).rejects.toThrow(message);
});
