import { expect, it } from 'vitest';
import { dictionary, localize } from '../../../../test/support/locale.ts';

const script = (...texts) =>
  `[Script Info]\nTitle: A film\n\n[Events]\nFormat: Marked, Start, End, Style, Name, Text\nComment: 0,0:00:00.00,0:00:01.00,Main,,A note\n${texts
    .map((text, at) => `Dialogue: Marked=0,0:00:0${at}.00,0:00:0${at + 1}.00,Main,,${text}\n`)
    .join('')}`;

it('sends a sentence whole, over lines and events, and shares the answer among them', async () => {
  const translate = dictionary({ 'Well, the boat left at noon.': 'Nun, das Boot fuhr am Mittag.' });
  const { text } = await localize('a.ssa', script('Well, the\\Nboat left', 'at noon.'), { translate });
  expect(text).toBe(script('Nun, das\\NBoot fuhr am', 'Mittag.'));
});

it('keeps tags, comments and drawings, and moves no word past a tag', async () => {
  const data = script(
    '{\\pos(1,2)}A {\\i1}big{\\i0} sign{note}\\N{\\c&HFF&}in red',
    '{\\p1}m 0 0 l 9 9{\\p0}a door',
    '{\\p2}m 1 1 b 2 2',
  );
  const { text, sent } = await localize('a.ass', data);
  expect(sent).toEqual(['A ¤big¤ sign', 'in red', 'a door']);
  expect(text).toBe(data.replace(/big|sign|in red|a door/g, (words) => words.toUpperCase()));
});

it('leaves karaoke, and says so', async () => {
  const data = script('{\\k20}Sing{\\k30}ing');
  expect(await localize('a.ass', data)).toMatchObject({ text: data, warnings: [expect.stringContaining('karaoke')] });
});

it('puts the translation below its source in a bilingual file', async () => {
  const { text } = await localize('a.ass', script('{\\an8}Hello.'), { options: { bilingual: true } });
  expect(text).toBe(script('{\\an8}Hello.\\N{\\r}HELLO.'));
});

it.each([
  [script('Hi').replace('0:00:00.00,0:00:01.00,Main,,Hi', 'soon,Hi'), /^a\.ass:7:1: this Dialogue needs 6 fields/],
  ['Just words', /neither \[Script Info\] nor \[Events\]/],
])('refuses a damaged file (%#)', (data, reason) => expect(localize('a.ass', data)).rejects.toThrow(reason));
