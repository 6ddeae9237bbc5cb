import { expect, it } from 'vitest';
import { localize } from '../../../test/support/locale.ts';

const options = { bilingual: true };

it('puts each translation below the lines of its cue, also of a sentence that runs on', async () => {
  const file = (...cues) =>
    cues.map((text, at) => `${at + 1}\n00:00:0${at},000 --> 00:00:0${at + 1},000\n${text}\n`).join('\n');
  const { text } = await localize('a.srt', file('{\\an8}The ferry\nis <i>late</i>', 'again today.', '♪'), { options });
  expect(text).toBe(
    file('{\\an8}The ferry\nis <i>late</i>\nTHE FERRY\nIS <i>LATE</i>', 'again today.\nAGAIN TODAY.', '♪'),
  );
});

it('gives the times of single words only once', async () => {
  const file = (text) => `WEBVTT\n\n00:01.000 --> 00:03.000\n${text}\n`;
  expect((await localize('a.vtt', file('Row <00:02.000>on'), { options })).text).toBe(
    file('Row <00:02.000>on\nROW ON'),
  );
});
