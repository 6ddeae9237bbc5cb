import { describe, expect, it } from 'vitest';
import { eachText, roundTrip } from '../../../test/support/formats.ts';
import { bytesInput } from '../kit/input.ts';
import { textFormat } from './text.ts';

const upper = eachText((text) => text.toUpperCase());
const textsOf = async (data) => (await roundTrip(textFormat, data)).segments.map(({ content }) => content[0]);

const WRAPPED = [
  '  The ferry leaves the northern pier every morning at seven and',
  '  crosses the strait in a little under two hours, unless the',
  '  weather turns.',
].join('\r\n');

describe('plain text', () => {
  it('keeps indents, blank lines, each kind of line end and a byte-order mark', async () => {
    const source = '\uFEFF  One.\r\n\r\n\tTwo. \nThree.\rFour';
    const { text, segments } = await roundTrip(textFormat, source, upper);
    expect(text).toBe(source.toUpperCase());
    expect(segments.map(({ id }) => id)).toEqual(['line 1', 'line 3', 'line 4', 'line 5']);
  });

  it('sends a wrapped sentence whole, and wraps the answer over the same lines', async () => {
    expect(await textsOf(WRAPPED)).toEqual([WRAPPED.trim().replaceAll('\r\n  ', ' ')]);
    expect((await roundTrip(textFormat, WRAPPED, upper)).text).toBe(WRAPPED.toUpperCase());
    expect((await roundTrip(textFormat, WRAPPED, () => ['one two\nthree'])).text).toBe('  one\r\n  two\r\n  three');
  });

  it('wraps a script without spaces between its words', async () => {
    const answer = '渡轮每天早上七点离开北码头，不到两小时就能穿过海峡。';
    const lines = (await roundTrip(textFormat, WRAPPED, () => [answer])).text.split('\r\n  ');
    expect(lines.join('').trim()).toBe(answer);
    expect(lines.map((line) => /^\s*\p{L}/u.test(line))).toEqual([true, true, true]);
  });

  it.each([
    ['headlines', 'Harbour board puts off its vote on the new pier\nThe board met on Monday and could not agree.'],
    ['bare lines', 'the ferry leaves the northern pier at seven\nwe would like two tickets for the crossing'],
    ['a list', '- a ticket for each of the passengers on board\n- a permit for the car, if you bring one.'],
    ['short lines', 'Dear passenger,\nwelcome aboard.'],
  ])('keeps %s apart', async (_, source) => {
    expect(await textsOf(source)).toEqual(source.split('\n'));
  });

  it.each([
    ['paragraphs', 'Crème brûlée is served on deck.\n\n'],
    ['one endless line', 'Crème brûlée is served on deck. '],
    ['no spaces at all', 'a😀'],
  ])('reads a large file of %s in bounded parts', async (_, unit) => {
    const source = unit.repeat(3_000_000 / unit.length);
    const sizes = [];
    for await (const { segments } of textFormat.read(bytesInput('large.txt', source), { options: {} })) {
      sizes.push(segments.reduce((sum, { content }) => sum + content[0].length, 0));
    }
    expect(Math.max(...sizes)).toBeLessThan(300_000);
    expect((await roundTrip(textFormat, source, upper)).text === source.toUpperCase()).toBe(true);
  });

  it('numbers lines across parts', async () => {
    const { segments } = await roundTrip(textFormat, 'A line of text.\r\n'.repeat(40_000));
    expect(segments.at(-1).id).toBe('line 40000');
  });
});
