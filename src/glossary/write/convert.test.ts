import { expect, test } from 'vitest';
import { bytesInput } from '../../formats/kit/input.ts';
import { readTermbase } from '../read/read-termbase.ts';
import { convertTermbase } from './convert.ts';

const AWKWARD = ['=1+1', "'=x", '-rf', '@home', 'a, "b"; c', '<R&D>', 'no', '007', 'a: #b', '_x0041_', '東京'];
const termbase = { name: 't', entries: AWKWARD.map((term) => ({ terms: { en: `${term} x`, es: term } })) };
const read = (name, data) => readTermbase(bytesInput(name, data));
const text = ({ bytes }) => Buffer.from(bytes).toString();

test.each(['csv', 'tsv', 'xlsx', 'tmx', 'tbx', 'yaml'])('%s gives back every term', async (form) => {
  const { bytes, warnings } = convertTermbase(termbase, form);
  const { entries } = await readTermbase(bytesInput(`t.${form}`, bytes), { languages: ['en', 'es'] });
  expect(entries.map(({ terms }) => terms)).toEqual(termbase.entries.map(({ terms }) => terms));
  expect(warnings).toEqual([]);
});

test('a CSV has a byte-order mark and no cell that a spreadsheet would run', () => {
  const csv = text(convertTermbase(termbase, 'csv'));
  expect(csv.startsWith("\ufeffen,es\r\n'=1+1 x,'=1+1\r\n")).toBe(true);
  expect(csv).not.toMatch(/(?:^|,)"?[=+\-@]/m);
});

test("YAML's sections become one row for each term, and back", async () => {
  const yaml = 'es:\n  bill: factura\n  Acme: ~\nfr:\n  bill: facture\n';
  const csv = text(convertTermbase(await read('t.yaml', yaml), 'csv', 'en'));
  expect(csv).toBe('\ufeffen,es,fr\r\nbill,factura,facture\r\nAcme,Acme,\r\n');
  expect(text(convertTermbase(await read('t.csv', csv), 'yaml'))).toBe(`# source: en\n${yaml}`);
});

test('what a form cannot hold is named', () => {
  const entries = [{ terms: { en: 'bill', es: 'factura' }, synonyms: { en: ['check'], es: ['nota'] }, pos: 'noun' }];
  const conversion = convertTermbase({ name: 't', entries }, 'yaml');
  expect(text(conversion)).toBe('# source: en\nes:\n  bill: factura\n  check: factura\n');
  expect(conversion.warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('parts of speech'),
    expect.stringContaining('synonyms'),
  ]);
});

test('a form that needs languages asks for them', async () => {
  const pair = await read('t.csv', 'bill,factura\n');
  expect(() => convertTermbase(pair, 'tmx')).toThrow('the glossary\'s "languages" option');
  expect(() => convertTermbase(pair, 'doc')).toThrow('no form "doc"');
});
