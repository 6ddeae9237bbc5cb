import { describe, expect, it } from 'vitest';
import { eachText, roundTrip } from '../../../test/support/formats.ts';
import { answer, show } from '../../../test/support/segments.ts';
import { srtFormat, vttFormat } from './subtitles.ts';

const upper = eachText((text) => text.toUpperCase());
const srt = (...texts) =>
  texts.map((text, at) => `${at + 1}\n00:00:0${at},000 --> 00:00:0${at + 1},000\n${text}\n`).join('\n');
const sent = async (text, format = srtFormat) => (await roundTrip(format, text)).segments.map(show);
const written = async (text, translate = upper, format = srtFormat) => (await roundTrip(format, text, translate)).text;

describe('subtitles', () => {
  it.each([
    [
      ['The ferry\nleaves', 'at seven.', 'Be there.'],
      ['The ferry leaves at seven.', 'Be there.'],
    ],
    [['<i>It is <b>very</b></i>', '<i>late.</i>'], ['It is <1>very</1> late.']],
    [['- Is it late\n- No'], ['Is it late', 'No']],
    [
      ['[horn sounds]', 'all aboard', 'ANN: wait'],
      ['[horn sounds]', 'all aboard', 'ANN: wait'],
    ],
    [
      ['渡轮\nthe ferry', '开了\nhas left'],
      ['渡轮', 'the ferry', '开了', 'has left'],
    ],
    [['I wonder...', '...if it sails.'], ['I wonder... ...if it sails.']],
    [['{\\an8}Top\\hline.', '40'], ['Top|line.']],
  ])('sends %j', async (cues, segments) => {
    expect(await sent(srt(...cues))).toEqual(segments);
  });

  it('moves no words across a silence or between speakers', async () => {
    const cues = [
      '00:01.000 --> 00:02.000\n<v Ann>we sail',
      '00:02.000 --> 00:03.000\n<v Bob>or not',
      '00:09.000 --> 00:10.000\nat all.',
    ];
    expect(await sent(`WEBVTT\n\n${cues.join('\n\n')}`, vttFormat)).toEqual(['we sail', 'or not', 'at all.']);
  });

  it('shares a sentence among its cues, and carries a span across', async () => {
    const translate = answer('uno <1>dos tres</1> cuatro.');
    expect(await written(srt('It is <b>so</b>', 'very late.'), translate)).toBe(
      srt('uno <b>dos</b>', '<b>tres</b> cuatro.'),
    );
  });

  it('leaves no line or cue empty when the translation is short', async () => {
    expect(await written(srt('<i>Thank you\nso</i>', '<i>very much.</i>'), () => ['Gracias.'])).toBe(
      srt('<i>Gracias.</i>', '<i>Gracias.</i>'),
    );
  });

  it('keeps an answer from becoming a timing or a tag', async () => {
    expect(await written(srt('Go.'), () => ['a --> <b>\n\nc'])).toBe(srt('a → ‹b> c'));
  });

  it('keeps the blocks of WebVTT, and declares the language', async () => {
    const file = (language, text) =>
      `WEBVTT\nLanguage: ${language}\n\nSTYLE\n::cue { color: red }\n\nNOTE kept\ntoo\n\nname\n00:01.000 --> 00:02.000 line:0\n${text}\n`;
    expect(await written(file('en', 'a &amp; <00:01.500>b'), upper, vttFormat)).toBe(
      file('ru', 'A &amp; <00:01.500>B'),
    );
  });

  it('takes cues with no blank line between them, or one inside', async () => {
    const file = srt('One.\n\nTwo.', 'Three.').replace('Two.\n\n', 'Two.\n');
    expect(await sent(file)).toEqual(['One.', 'Two.', 'Three.']);
  });

  it.each([
    [srt('One.', 'Two.').replace('01,000 -->', '01,000 ->'), /input:6:1: this is not a valid timing/],
    [srt('One.').replace('00:00:01,000', 'soon'), /input:2:1: this is not a valid timing/],
    ['\nJust some text.', /input:2:1: it holds no timed cue/],
    [`00:01,0 --> 00:02,0\n${'a\n'.repeat(50_001)}`, /input:2:1: this cue is longer than 100,000/],
    ['<i>\n'.repeat(750_001), /input:750001:1: it holds more than 1,500,000 lines and tags/],
  ])('refuses a damaged file (%#)', async (text, message) => {
    await expect(sent(text)).rejects.toThrow(message);
  });
});

it('marks the direction of right-to-left lines, after their tags and before their dash', async () => {
  const into = async (target, cue, words) => (await roundTrip(srtFormat, srt(cue), () => [words], { target })).text;
  expect(await into('he', '{\\an8}<i>- Acme is here!</i>', 'Acme כאן!')).toBe(srt('{\\an8}<i>\u202b- Acme כאן!</i>'));
  expect(await into('he', 'Acme', 'ACME')).toBe(srt('ACME'));
  expect(await into('en', '\u202bכאן!\u202c', '\u202bHere!\u202c')).toBe(srt('Here!'));
});
