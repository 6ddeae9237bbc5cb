import { expect, it } from 'vitest';
import { plistValues } from '../../../../test/support/consumers.ts';
import { dictionary, localize } from '../../../../test/support/locale.ts';

const dict = (pairs) =>
  `<dict>${Object.entries(pairs)
    .map(([key, value]) => `<key>${key}</key>${typeof value === 'string' ? `<string>${value}</string>` : dict(value)}`)
    .join('\n')}</dict>`;
const RULE = { NSStringFormatSpecTypeKey: 'NSStringPluralRuleType', NSStringFormatValueTypeKey: 'ld' };
const DATA = `<plist version="1.0">${dict({
  files: {
    NSStringLocalizedFormatKey: 'Found %#@n@',
    n: { ...RULE, zero: 'nothing', one: '%ld file', other: '%ld files' },
  },
  hello: { NSStringVariableWidthRuleType: { 1: 'Hi', 20: 'Welcome' } },
})}</plist>`;

it.each([
  ['ru', { zero: 'NOTHING', one: '%ld FILE', few: '%ld FILES', many: '%ld FILES', other: '%ld FILES' }],
  ['ja', { zero: 'NOTHING', other: '%ld FILES' }],
])('writes the plural forms of %s', async (target, forms) => {
  expect(plistValues((await localize('a.stringsdict', DATA, { target })).text)).toEqual({
    files: { NSStringLocalizedFormatKey: 'FOUND %#@n@', n: { ...RULE, ...forms } },
    hello: { NSStringVariableWidthRuleType: { 1: 'HI', 20: 'WELCOME' } },
  });
});

it.each([
  ['<plist><dict>\n<key>a</key></dict></plist>', /^a\.stringsdict:2:1: each <key>/],
  ['<resources/>', /not a property list/],
])('refuses %j', (data, reason) => expect(localize('a.stringsdict', data)).rejects.toThrow(reason));

it('numbers the arguments that a translation swaps', async () => {
  const data = `<plist>${dict({ a: { NSStringLocalizedFormatKey: '%@ has %#@n@' } })}</plist>`;
  const { text } = await localize('a.stringsdict', data, { translate: dictionary({ '¤ has ¤': '¤2 bei ¤1' }) });
  expect(plistValues(text).a.NSStringLocalizedFormatKey).toBe('%2$#@n@ bei %1$@');
});
