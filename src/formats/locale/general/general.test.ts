import { parse as parseToml } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { iniValues, moduleExports, phpValues } from '../../../../test/support/consumers.ts';
import { dictionary, localize } from '../../../../test/support/locale.ts';
import { bytesInput } from '../../kit/input.ts';
import { chooseFormat } from '../../registry.ts';

const textOf = async (...given) => (await localize(...given)).text;

describe('TOML', () => {
  it('adds plural forms to tables, dotted keys and inline tables, and takes a description for a note', async () => {
    const data = `dotted.one = "{{.Count}} day"\ndotted.other = "{{.Count}} days"\ninline = { one = "%d cat", other = "%d cats" }
[Mail]\ndescription = "Unread mail"\none = "{{.PluralCount}} letter"\nother = "{{.PluralCount}} letters"\n`;
    const { text, segments } = await localize('en.toml', data);
    const forms = (one, other) => ({ one, few: other, many: other, other });
    expect(parseToml(text)).toEqual({
      dotted: forms('{{.Count}} DAY', '{{.Count}} DAYS'),
      inline: forms('%d CAT', '%d CATS'),
      Mail: { description: 'Unread mail', ...forms('{{.PluralCount}} LETTER', '{{.PluralCount}} LETTERS') },
    });
    expect(segments.at(-1).note).toBe('Unread mail');
  });

  it('renames a root that names the language in every header', async () => {
    expect(await textOf('a.toml', '[en.a]\nb = "Go"\n[[en.c]]\nd = "Up"\n')).toBe(
      '[ru.a]\nb = "GO"\n[[ru.c]]\nd = "UP"\n',
    );
  });
});

describe('INI', () => {
  it('keeps each way of quoting, comments and continued lines', async () => {
    const data =
      'a = ` is empty.`\nb = """Say "hi"!"""\nc: Two\n  lines\nd = Go ; why\ne = "A "_QQ_"b"_QQ_""\nf = true\ng =\n';
    expect(await textOf('en.ini', data)).toBe(
      'a = ` IS EMPTY.`\nb = """SAY "HI"!"""\nc: TWO\n  LINES\nd = GO ; why\ne = "A "_QQ_"B"_QQ_""\nf = true\ng =\n',
    );
  });

  it('escapes quotes as PHP reads them', async () => {
    const text = await textOf('en.ini', 'A="Go"\n', { translate: () => ['Say "go"; now'] });
    expect(iniValues(text)).toEqual({ A: 'Say "go"; now' });
  });
});

describe('PHP', () => {
  it('reads arrays that are filled key by key, merged, and constants', async () => {
    const data = `<?php\ndefined('BASE') or define('BASE', 1);\n// A verb\n$lang['menu']['open'] = 'Open';\n$lang = array_merge($lang, ['save' => "Save\\xC2\\xA0it"]);\ndefine('QUIT', 'Quit');\nconst HELP = 'Help';\n`;
    const { text, segments } = await localize('a.php', data);
    expect(segments.map(({ id }) => id)).toEqual(['menu.open', 'save', 'QUIT', 'HELP']);
    expect(phpValues(text)).toEqual({ menu: { open: 'OPEN' }, save: 'SAVE\u00a0IT' });
    expect(text).toContain("define('QUIT', 'QUIT');\nconst HELP = 'HELP';");
  });

  it('lets variables move, and keeps letters from running on as part of their names', async () => {
    const translate = dictionary({ 'Hello ¤': '¤1さん' });
    const text = await textOf('a.php', `<?php return ["Hello $name", 'Hello ' . $name];`, { translate });
    expect(phpValues(text)).toEqual(['NAMEさん', 'NAMEさん']);
  });

  it("gives Laravel the target's plural forms, and keeps its ranges", async () => {
    const data = "<?php return [':count cat|:count cats', '{0} none|[1,*] :count cats'];";
    const translate = dictionary({ '¤ cat': '¤1 кот', '2 cats': '2 кота', '5 cats': '5 котов', none: 'нет' });
    expect(phpValues(await textOf('a.php', data, { translate }))).toEqual([
      ':count кот|:count кота|:count котов',
      '{0} нет|[1,*] :count cats',
    ]);
  });

  it('warns of the words that it leaves', async () => {
    const data = "<?php return [\n'a' => sprintf('Two words'),\n'b' => <<<TEXT\nLong\nTEXT,\n'c' => 'Go'];";
    const { text, warnings } = await localize('a.php', data);
    expect([text, warnings]).toEqual([data.replace('Go', 'GO'), [expect.stringContaining('in 1 more')]]);
  });
});

describe('JavaScript and TypeScript', () => {
  it('translates what functions return, and leaves imports, types, comparisons and calls', async () => {
    const data = `import type { A } from './a';
type Mode = 'dark mode';
const shared = { ok: 'Fine' };
export default {
  ...shared,
  locale: 'en',
  mode(kind: string) {
    if (kind === 'dark') return 'Night';
    return kind ? \`Day \${kind}\` : 'None';
  },
  upper: 'keep'.concat('it'),
} satisfies A;`;
    const { default: messages } = await moduleExports(await textOf('a.ts', data));
    expect(messages).toMatchObject({ ok: 'FINE', locale: 'ru', upper: 'keepit' });
    expect(['dark', 'x', ''].map(messages.mode)).toEqual(['NIGHT', 'DAY x', 'NONE']);
  });

  it('sends a concatenation as one sentence, and never adds two numbers', async () => {
    const data = "export default { a: (n, m) => 'From ' + n + ' to ' + m, b: 'One long ' +\n  'sentence' };";
    const translate = dictionary({ 'From ¤ to ¤': '¤2¤1!', 'One long sentence': 'Ein langer Satz' });
    const text = await textOf('a.js', data, { translate });
    expect((await moduleExports(text)).default.a(1, 2)).toBe('21!');
    expect(text).toContain("'Ein langer ' +\n  'Satz'");
  });

  it.each([
    ['const en = { a: "Go" }; export default en;', 'a'],
    ['module.exports = { a: "Go" };', 'a'],
    ['export const TITLE = "Go";', 'TITLE'],
    ['export default defineLocale(() => ({ a: "Go" }));', 'a'],
    ['define(["jquery"], function ($) { $.texts = { a: "Go" }; });', 'a'],
    ['const en = {}; en.strings = { a: "Go" }; export default en;', 'a'],
  ])('finds the message of %s', async (data, id) => {
    expect((await localize('a.js', data)).segments).toMatchObject([{ id, content: ['Go'] }]);
  });

  it('never runs a module', async () => {
    expect(await textOf('a.js', 'throw new Error(); export default { a: "Go" };')).toContain('"GO"');
  });
});

it.each([
  ['a.toml', 'a = "Go"\nb = "Open\n', /^a\.toml:2:\d+: it is not valid TOML/],
  ['a.ini', 'a = Go\njust words\n', /^a\.ini:2:1: it is not valid INI/],
  ['a.ini', 'a = "Go\n', /^a\.ini:1:5: .* quote is not closed/],
  ['a.php', "<?php return [\n'a' 'b'];", /^a\.php:2:5: it is not valid PHP/],
  ['a.php', '<h1>Hello <?= $name ?></h1>', /it is a page.*set the "format" option to html/],
  ['a.ts', 'export default {\n a: };', /^a\.ts:2:5: it is not valid JavaScript or TypeScript/],
  ['a.ts', `x = ${'<a>('.repeat(40)}1${')'.repeat(40)}`, /brackets nest too deeply/],
  ...[300, 50_000].flatMap((depth) => {
    const nested = `${'['.repeat(depth)}${']'.repeat(depth)}`;
    const reason = /nest deeper than 256/;
    return [
      ['a.toml', `a = ${nested}`, reason],
      ['a.php', `<?php return ${nested};`, reason],
      ['a.js', `export default ${nested}`, reason],
    ];
  }),
])('refuses a damaged %s (%#)', (name, data, reason) => expect(localize(name, data)).rejects.toThrow(reason));

const MESSAGES = "{ open: 'Open a file', save: 'Save', quit: 'Leave the program' }";

it.each([
  ['src/texts.js', `export default ${MESSAGES}`, true],
  ['src/messages.ts', `export const messages = ${MESSAGES}`, true],
  ['locales/en.js', `(function () { window.texts = ${MESSAGES} })()`, true],
  ['i18n/en.toml', 'home = "home"\nback = "Back"', true],
  ['texts.toml', '[a]\nother = "tag"\n[b]\nother = "post"\n[c]\nother = "note"', true],
  ['lang/en/auth.php', "<?php return ['failed' => 'Try again.'];", true],
  ['en_US.js', `register(${MESSAGES});`, true],
  ['locales/en.js', 'export default {', true],
  ['src/errors.ts', `export const errors = ${MESSAGES}`, false],
  ['src/menu.js', `const labels = ${MESSAGES}; export default function menu() { return labels; }`, false],
  ['src/button.stories.js', `export default ${MESSAGES}`, false],
  ['src/styles.js', "export default { a: 'flex items-center', b: 'px-2 py-4', c: 'text-sm font-bold' }", false],
  ['src/broken.js', 'export default {', false],
  ['locales/index.ts', "export default { en: 'English', de: 'Deutsch' }", false],
  [
    'config/app.php',
    "<?php return ['name' => 'My Shop', 'debug' => false, 'locale' => 'en', 'key' => env('KEY')];",
    false,
  ],
  ['views/en/home.php', '<h1>Hello there</h1>', false],
  ['Cargo.toml', '[package]\nname = "ferry"\ndescription = "A small boat"\nauthors = ["A Team"]', false],
  ['site.ini', 'title = My Site\nauthor = Some Body\ndescription = All about boats', false],
  ['my.ini', '[mysqld]\nport = 3306\nuser = mysql', false],
  ['page.ftl', '<#if user>\na = ${user}</#if>', false],
])('in a folder, %s holds messages or not (%#)', async (name, data, expected) => {
  expect(Boolean(await chooseFormat(bytesInput(name, data), { listed: true }))).toBe(expected);
});
