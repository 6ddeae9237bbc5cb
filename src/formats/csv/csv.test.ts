import { describe, expect, it } from 'vitest';
import { eachText, roundTrip } from '../../../test/support/formats.ts';
import { bytesInput } from '../kit/input.ts';
import { csvFormat, tsvFormat } from './csv.ts';

const upper = eachText((text) => text.toUpperCase());
const run = (text, options = {}, translate = upper, format = csvFormat) =>
  roundTrip(format, text, translate, { options });
const sent = async (...args) => (await run(...args)).segments.map(({ content }) => content[0]);

const TABLE = 'key,Title,Notes,price\nday,Day pass,"Good, ""all""\nday",4.50\nnight,AB-12,=A1,true\n';

describe('CSV and TSV', () => {
  it('leaves the header, identifiers, numbers and formulas', async () => {
    const { text, segments, warnings } = await run(TABLE);
    expect(text).toBe(TABLE.replace(/Day pass.*day"/s, (words) => words.toUpperCase()));
    expect(segments.map(({ id }) => id)).toEqual(['line 2, Title', 'line 2, Notes']);
    expect(warnings).toEqual([]);
  });

  it.each([[[' title ']], [['2']]])('takes the columns %j', async (columns) => {
    expect(await sent(TABLE, { columns })).toEqual(['Day pass', 'AB-12']);
  });

  it.each([['name'], ['5'], ['0']])('lists the columns when there is no column %s', async (column) => {
    await expect(run(TABLE, { columns: [column] })).rejects.toThrow(
      /input:1: it has no column .* "key", "Title".* 1 to 4/,
    );
  });

  it.each([
    ['semicolons', 'id;text\r\n1;Red, green\r\n2;Blue'],
    ['tabs', 'id\ttext\n1\tRed, green\n2\tBlue'],
    ['a declaration', 'sep=|\nid|text\n1|Red, green\n2|Blue'],
    ['a title and empty rows', 'Our colours,\n\n,\nID,Text\n\n1,"Red, green"\n2,Blue\n,\n'],
    ['group names above the header', 'Item,,Money\nid,text,price\n1,"Red, green",1\n2,Blue,2'],
    ['carriage returns', 'id,text\r1,"Red, green"\r2,Blue\r'],
    ['spaces before quotes', 'id, text\n1, "Red, green"\n2,Blue'],
  ])('reads a file with %s', async (_, text) => {
    expect(await sent(text)).toEqual(['Red, green', 'Blue']);
    expect(await sent(text, { columns: ['text'] })).toEqual(['Red, green', 'Blue']);
  });

  it('says so when it has to guess at the header', async () => {
    const guessed = await run('Farbe,Preis\nRot,3');
    expect([guessed.text, guessed.warnings[0]]).toEqual([
      'Farbe,Preis\nROT,3',
      expect.stringContaining('"header: false"'),
    ]);
    expect((await run('Red,Green\nBlue,Grey')).warnings[0]).toContain('pass the "header" option');
    expect(await sent('Red,Green\nBlue,Grey', { header: true })).toEqual(['Blue', 'Grey']);
    expect(await sent('id,text', { header: false })).toEqual(['id', 'text']);
  });

  it.each([
    ['Sum', '=1+1', "'=1+1"],
    ['Sum', ' @x', "' @x"],
    ['- item', '- punto', '- punto'],
    ['- item', "-cmd|' /C calc'!A0", "'-cmd|' /C calc'!A0"],
    ['Sum', 'a;=1', '"a;=1"'],
  ])('never turns %j into the formula %j', async (cell, translation, expected) => {
    expect((await run(`1,${cell}`, {}, () => [translation])).text).toBe(`1,${expected}`);
  });

  it('takes a bare quote in TSV for text', async () => {
    const text = '1\t"Ahoy" he said\n2\t"Unclosed\n3\tsay 5"\n';
    expect(await sent(text, {}, upper, tsvFormat)).toEqual(['"Ahoy" he said', '"Unclosed', 'say 5"']);
    expect((await run(text, {}, upper, tsvFormat)).text).toBe(text.toUpperCase());
  });

  it.each([
    ['a,b\n"x\ny",z\n1,"open\n2,b', /input:4: a quote opens here and is never closed/],
    ['a,b\n1,"say "hi" now"', /input:2: the quoted cell here goes on/],
    [`a,b\n1,"${'x'.repeat(5_000_000)}`, /input:2: this row is longer/],
    [`a,b\n${'x,'.repeat(100_000)}`, /input:2: this row has more than 100,000 cells/],
  ])('refuses a damaged file by its line (%#)', async (text, message) => {
    await expect(run(text)).rejects.toThrow(message);
  });

  it('streams a large file in bounded parts', async () => {
    const text = `ID,TEXT\r\n${'1,"Crème ""brûlée"",\r\n😀 on deck"\r\n'.repeat(90_000)}`;
    const sizes = [];
    for await (const { segments } of csvFormat.read(bytesInput('large.csv', text), { options: {} }))
      sizes.push(segments.length);
    expect(Math.max(...sizes)).toBeLessThan(10_000);
    const result = await run(text);
    expect(result.text === text.toUpperCase()).toBe(true);
    expect(result.segments.at(-1).id).toBe('line 180000, TEXT');
  });
});
