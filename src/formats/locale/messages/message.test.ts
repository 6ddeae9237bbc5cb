import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dictionary, localize } from '../../../../test/support/locale.ts';

async function message(text, settings = {}, others = {}) {
  const result = await localize('en.json', JSON.stringify({ a: text, ...others }), settings);
  return { ...result, value: JSON.parse(result.text).a };
}
const translated = async (...args) => (await message(...args)).value;

/** What a program would show for an ICU message. */
function format(text, values, language) {
  const show = (elements, count) =>
    elements
      .map(({ type, value, options, offset = 0, pluralType }) => {
        if (type === TYPE.literal) return value;
        if (type === TYPE.pound) return count;
        if (!options) return values[value];
        if (type === TYPE.select) return show((options[values[value]] ?? options.other).value);
        const category = new Intl.PluralRules(language, { type: pluralType }).select(values[value] - offset);
        return show((options[`=${values[value]}`] ?? options[category] ?? options.other).value, values[value] - offset);
      })
      .join('');
  return show(parse(text, { ignoreTag: true }));
}

describe('ICU messages', () => {
  it('sends whole sentences, and sample numbers for the forms that the source lacks', async () => {
    const translate = dictionary({
      'You have ¤ file.': 'У вас ¤1 файл.',
      'You have ¤ files.': 'У вас ¤1 файла.',
      'You have 2 files.': 'У вас 2 файла.',
      'You have 5 files.': 'У вас 5 файлов.',
    });
    expect(await translated('You have {n, plural, one {# file} other {# files}}.', { translate })).toBe(
      '{n, plural, one {У вас # файл.} few {У вас # файла.} many {У вас # файлов.} other {У вас # файла.}}',
    );
  });

  it('uses the general form where a sample is spelled out, and knows other digits', async () => {
    const translate = dictionary({ '¤ files': '¤1 general', '2 files': 'a pair', '3 files': '٣ few' });
    const value = await translated('{n, plural, other {# files}}', { translate, target: 'ar' });
    expect(value).toContain('two {# general} few {# few}');
  });

  it('picks a sample that the sentence does not already hold', async () => {
    expect((await message('{n, plural, other {# files in 2 days}}')).sent).toContain('3 files in 2 days');
  });

  it('drops the forms that the target lacks', async () => {
    const { value, sent } = await message('{n, plural, =0 {No files} one {# file} other {# files}}', { target: 'ja' });
    expect(value).toBe('{n, plural, =0 {NO FILES} other {# FILES}}');
    expect(sent).toEqual(['No files', '¤ files']);
  });

  it('keeps "a file" for exactly one where the singular serves 21 too', async () => {
    const value = await translated('{n, plural, one {A file} other {# files}}');
    expect([1, 21].map((n) => format(value, { n }, 'ru'))).toEqual(['A FILE', '21 FILES']);
  });

  it('gives ordinals the target’s own forms', async () => {
    const translate = dictionary({ '¤st': '?', '¤nd': '?', '1st': '1er', '2nd': '2e' });
    const source = '{n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}}';
    expect(await translated(source, { translate, target: 'fr' })).toBe('{n, selectordinal, one {#er} other {#e}}');
  });

  it.each([
    '{g, select, she {She} other {They}} sent {n, plural, =0 {nothing} one {# file} other {# files}} to #general.',
    '{n, plural, one {# film} other {# films}} and {m, plural, one {# show} other {# shows}}',
    '{n, plural, =0 {No} other {#}} {n, plural, one {request} other {requests}} left',
    "{n, plural, offset:1 =0 {Nobody} =1 {Ann} one {Ann and # other} other {Ann and # others}} said ''hi'' to '{all}'",
    '{n, plural, one {{g, select, she {her #} other {their file}}} other {# files}}',
    'A {n, plural, one {# b} other {# bs}}, {m, plural, one {# c} other {# cs}} and {k, plural, one {# d} other {# ds}}',
  ])('shows the same for every value: %s', async (source) => {
    const value = await translated(source, { target: 'de' });
    for (const g of ['she', 'he']) {
      for (const [n, m, k] of [
        [0, 1, 2],
        [1, 2, 1],
        [2, 1, 0],
        [7, 3, 1],
      ]) {
        const values = { g, n, m, k };
        expect(format(value, values, 'de').toLowerCase()).toBe(format(source, values, 'en').toLowerCase());
      }
    }
    expect(value).not.toBe(source);
  });

  it('shows any answer as it is', async () => {
    const answers = fc.array(fc.constantFrom(..."'{}#<>a "), { minLength: 1, maxLength: 8 }).map((all) => all.join(''));
    const property = fc.asyncProperty(answers, fc.constantFrom('', "''"), async (answer, doubled) => {
      const translate = (content) => [answer, content.find(({ kind }) => kind), answer];
      const value = await translated(`{n, plural, other {# files${doubled}}}`, { translate, target: 'ja' });
      expect(format(value, { n: 4 }, 'ja').replaceAll('’', "'")).toBe(`${answer}4${answer}`);
    });
    await fc.assert(property, { seed: 5, numRuns: 400 });
  });

  it.each([
    '{n, plural, one {# file}',
    '{n, plurl, one {file} other {files}}',
    `${[...'abcde'].map((name) => `{${name}, plural, other {`).join('')}x${'}}'.repeat(5)}`,
  ])('leaves %s, and says so', async (source) => {
    const { value, warnings } = await message(source);
    expect(value).toBe(source);
    expect(warnings).toEqual([expect.stringContaining('not a valid ICU message')]);
  });
});

describe('other syntax', () => {
  it.each([
    ['one apple | {n} apples', 'ONE APPLE | {n} APPLES'],
    ['{0} none|[1,19] some|[20,*] many', '{0} NONE|[1,19] SOME|[20,*] MANY'],
    ["See @:menu.help or @.lower:name at me{'@'}home", "SEE @:menu.help OR @.lower:name AT ME{'@'}HOME"],
    ['Like [%key:ui::common::save%] here', 'LIKE [%key:ui::common::save%] HERE'],
    ['The :attribute is %count% long', 'THE :attribute IS %count% LONG'],
    ['Run `npm test` or read [the guide](/docs/a_b)', 'RUN `npm test` OR READ [THE GUIDE](/docs/a_b)'],
    ['Hello {{ name | upper }}', 'HELLO {{ name | upper }}'],
    ["Add ''{name}''", "ADD ''{name}''"],
    ['Hold my hat', 'HOLD MY HAT'],
    ['add all', 'ADD ALL'],
    ['%.1fs for %,d of %(day|date:"x")s', '%.1fS FOR %,d OF %(day|date:"x")s'],
  ])('%s', async (source, wanted) => expect(await translated(source)).toBe(wanted));

  it.each([
    'yyyy-MM-dd',
    'MMM D, YYYY [at] h:mm a',
    'h:mm a',
    'Do MMMM',
    '%Y-%m-%dT%H:%M',
    '#,##0.0E0',
    '#ffaa00',
    'img/logo.png',
  ])('leaves the pattern %s', async (source) => expect((await message(source)).sent).toEqual([]));

  it('sends each form between pipes alone', async () => {
    expect((await message('one apple|{n} apples')).sent).toEqual(['one apple', '{n} apples']);
  });

  it('lets no answer bring in syntax', async () => {
    const saying = (answer) => ({ translate: () => [answer] });
    expect(await translated('a|b', saying('x|y'))).toBe('x¦y|x¦y');
    expect(await translated('at', saying('x@y | z'), { link: '@:a' })).toBe("x{'@'}y {'|'} z");
    expect(await translated('the {name}', saying("l'{name}"))).toBe('l’{name}');
    expect(await translated('%d percent', saying('%d % !'))).toBe('%d %% !');
    expect(await translated('ten percent', saying('10 %'))).toBe('10 %');
  });

  it('numbers the arguments that a translation reorders', async () => {
    const translate = dictionary({ '¤ has ¤': '¤2 at ¤1' });
    expect(await translated('%s has %d', { translate })).toBe('%2$d at %1$s');
    expect(await translated('{} has {:.1f}', { translate })).toBe('{1:.1f} at {0}');
    expect(await translated('%s has %d')).toBe('%s HAS %d');
  });
});

describe('access keys', () => {
  it.each([
    ['E&xit', 'Exit', 'Salir', 'S&alir'],
    ['E&xit', 'Exit', 'Exportar', 'E&xportar'],
    ['Save &As…', 'Save As…', 'Speichern als…', 'Speichern &als…'],
    ['&Open %s', 'Open %s', '%s & co öffnen', '%s && c&o öffnen'],
    ['E&xit', 'Exit', 'E\u0301teindre', '&E\u0301teindre'],
    ['&Print', 'Print', 'Drucken', '&Drucken'],
    ['_File...', 'File...', 'ファイル...', 'ファイル(_F)...'],
    ['&&View', 'View', 'Ver', '&&Ver'],
    ['ファイル(&F)', 'ファイル', 'File', '&File'],
  ])('%s is sent as %s, and %s is written as %s', async (source, label, answer, wanted) => {
    expect(await message(source, { translate: () => [answer] })).toMatchObject({ sent: [label], value: wanted });
  });

  it.each([
    'R&D',
    'Terms&Conditions',
    'Drag&drop',
    'A & B',
    'Fish &amp; chips',
    'Set user_name',
    'The _id',
    '_Very_ good',
    'expected &str',
  ])('%s has none', async (source) => expect((await message(source)).sent).toEqual([source]));

  it("trusts a doubtful mark where the file's other labels have sure ones", async () => {
    expect((await message('Prefer&ences', {}, { b: '&File' })).sent).toEqual(['Preferences', 'File']);
  });
});

describe("MediaWiki's messages", () => {
  it("sends whole sentences, and writes the target's forms", async () => {
    const translate = dictionary({
      '¤ page was cut': '¤1 страница',
      '¤ pages were cut': '¤1 страницы',
      '2 pages were cut': '2 страницы',
      '5 pages were cut': '5 страниц',
    });
    expect(await translated('$1 {{PLURAL:$1|page|pages}} {{PLURAL:$1|was|were}} cut', { translate })).toBe(
      '{{PLURAL:$1|$1 страница|$1 страницы|$1 страниц|$1 страницы}}',
    );
  });

  it.each([
    ['{{PLURAL:$1|0=None|One page|$1 pages}}', 'ru', '{{PLURAL:$1|0=NONE|1=ONE PAGE|$1 PAGES}}'],
    ['See {{PLURAL:$1|[[A|it]]|them}} on {{SITENAME}}', 'ja', '{{PLURAL:$1|SEE THEM ON {{SITENAME}}}}'],
    [
      '{{GENDER:$2|He|She}} has $1 {{PLURAL:$1|cat|cats}}',
      'de',
      '{{GENDER:$2|{{PLURAL:$1|HE HAS $1 CAT|HE HAS $1 CATS}}|{{PLURAL:$1|SHE HAS $1 CAT|SHE HAS $1 CATS}}}}',
    ],
  ])('%s in %s', async (source, target, wanted) => expect(await translated(source, { target })).toBe(wanted));

  it('leaves one that it cannot take apart, and says so', async () => {
    const source = 'a | {{PLURAL:$1|b|c}}';
    expect(await message(source)).toMatchObject({ value: source, warnings: [expect.stringContaining('PLURAL')] });
  });
});

it.each(['F j, Y', 'Y-m-d H:i:s', 'g:i a', 'l, F jS', 'jS \\of F', 'd/m/Y', 'j. F Y \\a\\t H:i', 'M Y', 'Y年n月j日'])(
  "leaves PHP's date pattern %s",
  async (source) => expect((await message(source)).sent).toEqual([]),
);

it.each(['Y/n', 'N/A', 'a.m.', 'm/s', 'A-Z', 'I am'])('%s is no date pattern', async (source) => {
  expect((await message(source)).sent).toEqual([source]);
});

it("cuts no placeholder of the user's at its pipe", async () => {
  const options = { placeholderPatterns: ['<<.*?>>'] };
  expect((await message('Hello <<name|friend>>', { options })).sent).toEqual(['Hello <<name|friend>>']);
});
