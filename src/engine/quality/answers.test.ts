// Answers that look whole, from the provider to the report.
import { describe, expect, test } from 'vitest';
import { fakeProvider, shoutContent, translatorOn } from '../../../test/support/fake-provider.ts';
import { plainText } from '../../core/segment.ts';
import { bytesInput } from '../../formats/kit/input.ts';
import { memoryOutput } from '../sources/file.ts';

const EN_ES = { from: 'en', to: 'es' };
const codes = (diagnostics) => [...new Set(diagnostics.map(({ code }) => code))];
const spanish = ({ texts }) => texts.map(({ translations }) => translations.es);

describe('one answer for many texts', () => {
  const REFUSAL = ['Lo siento, no puedo traducir ese texto.'];
  const sentences = 'ant bee cow dog eel fox gnu hen ibis jay'.split(' ').map((name) => `${name} ${name}s ${name}ish`);

  test('is not used or remembered', async () => {
    let isWell = false;
    const translator = translatorOn(fakeProvider({ answer: (...text) => (isWell ? shoutContent(...text) : REFUSAL) }));
    const refused = await translator.translateTexts(sentences, EN_ES);
    expect(spanish(refused)).toEqual(sentences.map(() => undefined));
    expect(refused.report.failures[0].reason).toContain('many different texts');
    isWell = true;
    expect(spanish(await translator.translateTexts(sentences, EN_ES))[0]).toBe('ANT_es ANTS_es ANTISH_es');
  });

  test('has a warning where they are few', async () => {
    const { report } = await translatorOn(fakeProvider({ answer: () => REFUSAL })).translateTexts(
      sentences.slice(0, 3),
      EN_ES,
    );
    expect(report.warnings.filter(({ code }) => code === 'shared-answer')).toHaveLength(3);
  });

  test.each([
    [['Delete', 'Remove', 'Erase', 'Clear', 'Discard', 'Drop', 'Purge', 'DELETE', 'Wipe'], 'Borrar'],
    [
      ['Really delete this file?', 'Really remove this file?', 'Really erase this file?', 'really erase this file'],
      '¿Borrar de verdad este archivo?',
    ],
  ])('is right for texts that mean the same: %j', async (texts, answer) => {
    const { report } = await translatorOn(fakeProvider({ answer: () => [answer] })).translateTexts(texts, EN_ES);
    expect([report.warnings, report.failures]).toEqual([[], []]);
  });
});

test('an answer with a control character is asked for again, and one with a lost space is mended', async () => {
  let count = 0;
  const answer = ([, name]) => (count++ === 0 ? ['Caf\0e9 de ', name] : ['Café de', name]);
  const result = await translatorOn(fakeProvider({ answer })).translateTexts(['Coffee of {name}'], EN_ES);
  expect([spanish(result), result.report.warnings]).toEqual([['Café de {name}'], []]);
});

describe('a file of prose that comes back unchanged', () => {
  const PROSE =
    'Please return all of the books before the end of the month.\n\nThe library opens at nine and closes late.\n';
  async function translate(text, answer, to = 'es') {
    let written;
    const output = () =>
      memoryOutput('out.md', (bytes) => {
        written = bytes.toString();
      });
    const documents = [{ input: bytesInput('a.md', text), output }];
    const report = await translatorOn(fakeProvider({ answer })).translateDocuments(documents, { from: 'en', to });
    return { written, failures: codes(report.failures) };
  }

  test('fails, and is not written', async () => {
    expect(await translate(PROSE, (content) => content)).toEqual({
      written: undefined,
      failures: ['untranslated-file'],
    });
  });

  test('differs from one that is partly translated, holds only names, is in another language, or needs no change', async () => {
    const half = (content) => (plainText(content).startsWith('The') ? shoutContent(content, 'es') : content);
    const names =
      'Ada Lovelace\n\nGrace Brewster Hopper\n\nVisual Studio Code\n\nThe New York Times\n\nMicrosoft PowerPoint\n';
    const same = (content) => content;
    for (const job of [
      [PROSE, half],
      [names, same],
      ['Пожалуйста, верните все книги до конца месяца.\n\nБиблиотека открывается в девять часов утра.', same],
      [PROSE, same, 'en-GB'],
    ]) {
      expect(await translate(...job)).toEqual({ written: expect.any(String), failures: [] });
    }
  });
});

test('a plain text keeps its ICU syntax, and gets the attributes of its tags translated', async () => {
  const texts = ['{n, plural, one {# file} other {# files}}', 'Run <code>make</code> <img alt="now">'];
  expect(spanish(await translatorOn(fakeProvider()).translateTexts(texts, EN_ES))).toEqual([
    '{n, plural, one {# FILE_es} many {# FILES_es} other {# FILES_es}}',
    'RUN_es <code>make</code> <img alt="NOW_es">',
  ]);
});
