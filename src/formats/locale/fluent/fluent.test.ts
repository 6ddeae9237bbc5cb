import { expect, it } from 'vitest';
import { fluentFormatter } from '../../../../test/support/consumers.ts';
import { dictionary, localize } from '../../../../test/support/locale.ts';
import { expand } from '../messages/embedded.ts';
import { comparableWordings } from './wordings.ts';

it("gives each plural form of the target a whole sentence, which Fluent's runtime picks", async () => {
  const data = 'files = Deleted { $n ->\n    [0] nothing\n    [one] a file\n   *[other] { $n } files\n  }.\n';
  const translate = dictionary({
    'Deleted nothing.': 'Ничего не удалено.',
    'Deleted ¤ files.': 'Удалено файлов: ¤1.',
    'Deleted 21 files.': 'Удалён 21 файл.',
    'Deleted 2 files.': 'Удалено 2 файла.',
    'Deleted 5 files.': 'Удалено 5 файлов.',
  });
  const format = fluentFormatter((await localize('en.ftl', data, { translate })).text, 'ru');
  expect([0, 1, 21, 3, 11].map((n) => format('files', { n }))).toEqual([
    'Ничего не удалено.',
    'Удалён 1 файл.',
    'Удалён 21 файл.',
    'Удалено 3 файла.',
    'Удалено 11 файлов.',
  ]);
});

it('keeps the keys and the default of other selectors, also of two in a row', async () => {
  const data = 'a = { $who ->\n [she] Her\n*[they] Their\n} and { $who ->\n [he] his\n*[other] that\n} boat\n';
  const format = fluentFormatter((await localize('en.ftl', data)).text, 'ru');
  expect(['she', 'he', 'x'].map((who) => format('a', { who }))).toEqual([
    'HER AND THAT BOAT',
    'THEIR AND HIS BOAT',
    'THEIR AND THAT BOAT',
  ]);
});

it('leaves names, grammar and shortcuts, and sends comments as notes', async () => {
  const data =
    '-app = Acme Mail\n    .gender = neuter\n-box = letter box\n# A verb\nopen = Open { -box }\n    .accesskey = o\n    .title = Opens it\n';
  const { text, segments } = await localize('en.ftl', data);
  expect(text).toBe(
    data.replace('letter box', 'LETTER BOX').replace('Open {', 'OPEN {').replace('Opens it', 'OPENS IT'),
  );
  expect(segments.at(-1)).toMatchObject({ id: 'open.title', note: 'A verb' });
});

it('keeps a tag whole that has a variable in it', async () => {
  const { text, sent } = await localize('en.ftl', 'a = See <a href="{ $url }" class="big">the map</a>\n');
  expect([sent, text]).toEqual([['See ¤the map¤'], 'a = SEE <a href="{ $url }" class="big">THE MAP</a>\n']);
});

it('leaves selectors that nest too deeply, with a warning', async () => {
  const data = `a = ${'{ $n ->\n *[other] x '.repeat(5)}${'\n }'.repeat(5)}\n`;
  expect(await localize('en.ftl', data)).toMatchObject({
    text: data,
    warnings: [expect.stringContaining('nest more than 4')],
  });
});

it('names the place of a fault', async () => {
  await expect(localize('en.ftl', 'a = Fine\nb = { $broken\n')).rejects.toThrow(
    /^en\.ftl:\d+:\d+: it is not valid Fluent/,
  );
});

it('shows a check each variant as a plain message', () => {
  const source = 'By { -app } { $n ->\n [one] a file\n*[other] { NUMBER($n) } files\n}';
  const { sources, targets } = comparableWordings(source, '{ -app(case: "x") }{ "{" } { $m }');
  const shown = (texts) => texts.map((text) => expand(text, String));
  expect({ sources: shown(sources), targets: shown(targets) }).toEqual({
    sources: ['By { -app } { $n } files', 'By { -app } a file', '{ $n }'],
    targets: ['{ -app } { $m }', '{ $n }'],
  });
});
