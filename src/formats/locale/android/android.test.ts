import { describe, expect, it } from 'vitest';
import { localize } from '../../../../test/support/locale.ts';

const resources = (content) => `<resources>${content}</resources>`;
const string = (content) => resources(`<string name="a">${content}</string>`);
const android = async (source, settings = {}) => (await localize('strings.xml', source, settings)).text;

describe('Android resources', () => {
  it.each([
    ['don\\\'t\\n&amp; \\"go\\"', 'DON\\\'T\\n&amp; \\"GO\\"'],
    ['"it\'s  wide "', '"IT\'S  WIDE "'],
    ['\n  one\n  line\n', '\n  ONE LINE\n'],
    ['name:\\u0020', 'NAME:\\u0020'],
    ['\\@home', '\\@HOME'],
    ['a <b>b</b> <xliff:g id="n">%d km</xliff:g>', 'A <b>B</b> <xliff:g id="n">%d km</xliff:g>'],
    ['<![CDATA[a <a href=\\"x\\">b</a>]]>', '<![CDATA[A <a href=\\"x\\">B</a>]]>'],
    ['@string/other', '@string/other'],
  ])('%j', async (source, wanted) => expect(await android(string(source))).toBe(string(wanted)));

  it('translates arrays, leaves what is not translatable, and takes comments as context', async () => {
    const fixed = '<string name="k" translatable="false">key</string><color name="c">red</color>';
    const array = (item) => `<!-- Days --><string-array name="d"><item>${item}</item></string-array>`;
    const { text, segments } = await localize('strings.xml', resources(fixed + array('mon')));
    expect(text).toBe(resources(fixed + array('MON')));
    expect(segments).toMatchObject([{ id: 'd.0', note: 'Days' }]);
  });

  it('gives plurals the target’s quantities', async () => {
    const plurals = (forms) =>
      resources(
        `<plurals name="p">${Object.entries(forms)
          .map(([name, text]) => `\n  <item quantity="${name}">%d ${text}</item>`)
          .join('')}\n</plurals>`,
      );
    const source = plurals({ one: 'day', other: 'days' });
    expect(await android(source)).toBe(plurals({ one: 'DAY', few: 'DAYS', many: 'DAYS', other: 'DAYS' }));
    expect(await android(source, { target: 'zh' })).toBe(plurals({ other: 'DAYS' }));
  });

  it('refuses other XML', async () => {
    await expect(android('<project/>', { format: 'android' })).rejects.toThrow(/no Android resources/);
  });
});

it('translates arrays and string items, but no value of another type and no item that is marked', async () => {
  const file = (word) =>
    resources(
      `<item type="string" name="a">${word}</item><item type="id" name="b">kept</item>` +
        `<array name="c"><item>${word}</item><item>16dp</item><item>true</item><item>@color/x</item></array>` +
        `<string-array name="d"><item translatable="false">kept</item><item>${word}</item></string-array>`,
    );
  expect(await android(file('light'))).toBe(file('LIGHT'));
});
