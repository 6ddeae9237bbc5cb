import { expect, it } from 'vitest';
import { qtPluralForms, qtTranslations } from '../../../../test/support/consumers.ts';
import { dictionary, localize } from '../../../../test/support/locale.ts';
import { parsePluralForms } from '../po/plural-forms.ts';
import { numerusForms } from './numerus.ts';

const catalogue = (messages, attributes = '') =>
  `<!DOCTYPE TS>\n<TS version="2.1"${attributes}>\n<context>\n  <name>Window</name>\n${messages.join('\n')}\n</context>\n</TS>\n`;
const message = (source, rest = '<translation type="unfinished"/>', attributes = '') =>
  `  <message${attributes}>\n    <source>${source}</source>\n    ${rest}\n  </message>`;

it('writes the numerus forms of the target, which lrelease compiles', async () => {
  const translate = dictionary({
    '¤ file(s)': '¤1 файлов',
    '1 file(s)': '1 файл',
    '2 file(s)': '2 файла',
    '5 file(s)': '5 файлов',
  });
  const { text } = await localize('app.ts', catalogue([message('%n file(s)', undefined, ' numerus="yes"')]), {
    translate,
  });
  expect(text).toContain('<TS version="2.1" language="ru">');
  expect(qtTranslations(text)).toEqual(['%n файл', '%n файла', '%n файлов']);
});

it.each('ar cs cy de fr ga he hu is ja lt lv mt pl pt-BR pt-PT ro ru sl tr'.split(' '))(
  'has the forms that Qt has for %s',
  (tag) => {
    expect(numerusForms(tag)).toEqual(parsePluralForms(qtPluralForms(tag.replace('-', '_'))).numbers);
  },
);

const MIXED = [
  message('Open', '<translatorcomment>kurz</translatorcomment>\n    <translation>Öffnen</translation>'),
  message('Save', '<comment>a verb</comment>\n    <extracomment>On a button</extracomment>'),
  message('Gone', '<translation type="vanished">Weg</translation>'),
];

it('keeps translations in the target language, and sends the comments of the rest', async () => {
  const { text, segments } = await localize('app.ts', catalogue(MIXED, ' language="de_DE"'), { target: 'de' });
  expect(segments).toMatchObject([{ id: 'Window.Save.a verb', note: 'a verb\nOn a button' }]);
  expect(text).toContain(MIXED[0]);
  expect(text).toContain(MIXED[2]);
  expect(text).toContain('<translation type="unfinished">SAVE</translation>');
  expect(qtTranslations(text).sort()).toEqual(['SAVE', 'Öffnen']);
});

it('leaves nothing of another language', async () => {
  const { text } = await localize('app.ts', catalogue(MIXED, ' language="de_DE"'), { target: 'pt-BR' });
  expect(text).not.toMatch(/Öffnen|kurz|Weg/);
  expect(text).toContain('language="pt_BR"');
  expect(text).toContain('<translation type="vanished"></translation>');
});

it('takes the wording of ids from a catalogue in the source language', async () => {
  const data = catalogue([message('', '<translation>Log in</translation>', ' id="login"')], ' language="en"');
  expect((await localize('app.ts', data)).sent).toEqual(['Log in']);
});

it('names the place of a fault', async () => {
  await expect(localize('app.ts', catalogue(['<message>']))).rejects.toThrow(/^app\.ts:6:\d+: it is not well-formed/);
});
