import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bytesInput } from '../../../formats/kit/input.ts';
import { formatRow, readRows } from './rows.ts';
import { Spool } from './spool.ts';

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}
const read = async (data) => (await all(readRows(bytesInput('a.tsv', data), {}))).map(({ id, text }) => [id, text]);

it.each([
  ['clean', 'a\tCafé\nb\tA 5" nail\n'],
  ['with a mark, CRLF and no last line end', '\uFEFFa\tCafé\r\nb\t"A 5"" nail"'],
  ['with empty rows and columns', 'a\tCafé\t\t\n\t\n\nb\tA 5" nail\t\n'],
  ['in UTF-16', Buffer.from('\uFEFFa\tCafé\r\nb\tA 5" nail\r\n', 'utf16le')],
])('reads a table that is %s', async (_, data) => {
  expect(await read(data)).toEqual([
    ['a', 'Café'],
    ['b', 'A 5" nail'],
  ]);
});

it('names the row at fault', async () => {
  await expect(read('a\tb\nc\td\te\n')).rejects.toThrow('a.tsv: row 2 has 3 columns');
  await expect(read('a\tb\nc\t"d\ne\tf\n')).rejects.toThrow('a.tsv: row 2 opens a double quote');
});

it('refuses a table that it could only misread', async () => {
  await expect(read('One text\t\nAnother\t\n')).rejects.toThrow('second column is empty');
  await expect(read('a;One text\nb;"Another"\n')).rejects.toThrow('commas or semicolons');
  expect(await read('Yes, one text\n1,000 more\n')).toHaveLength(2);
});

it('reads back what it writes', async () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', '\r', ' ', ',') }).map((text) => `${text}é`);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(cell, cell)), async (rows) => {
      expect(await read(rows.map((row) => formatRow(row, '\t')).join(''))).toEqual(rows);
    }),
  );
});

it('spools more than it keeps in memory', async () => {
  const lines = ['a', 'é', 'c', 'd'].map((letter) => letter.repeat(400_000));
  const spool = new Spool();
  for (const line of lines) await spool.write(Buffer.from(`${line}\n`));
  expect((await all(spool.lines())).join() === lines.join()).toBe(true);
  await spool.discard();
});
