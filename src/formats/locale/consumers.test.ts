// Translations of locale files, read back by the libraries that programs read them with.
import { spawnSync } from 'node:child_process';
import i18next from 'i18next';
import { describe, expect, it } from 'vitest';
import { createI18n } from 'vue-i18n';
import { dictionary, localize, throughPhrase } from '../../../test/support/locale.ts';

async function json(messages, settings) {
  return JSON.parse((await localize('en.json', JSON.stringify(messages), settings)).text);
}

it('gives i18next a singular made from the bare key, and not from the plural', async () => {
  const translate = dictionary({ '{{count}} box': '{{count}} caja', '¤ box': '¤1 caja', '¤ boxes': '¤1 cajas' });
  const translation = await json({ box: '{{count}} box', box_other: '{{count}} boxes' }, { translate, target: 'es' });
  const t = await i18next.createInstance().init({ lng: 'es', resources: { es: { translation } } });
  expect([1, 2].map((count) => t('box', { count }))).toEqual(['1 caja', '2 cajas']);
});

it.each([
  ['Open @:app now', '¤1を開く', 'ACMEを開く'],
  ['Open @.lower:app now', 'Abre ¤1.', 'Abre acme.'],
  ['Open @:app now', 'Abre ¤1 ya', 'Abre ACME ya'],
])("keeps vue-i18n's link alive in %s → %s", async (source, answer, shown) => {
  const translate = dictionary({ 'Open ¤ now': answer, Acme: 'ACME' });
  const ja = await json({ app: 'Acme', a: source }, { translate, target: 'ja' });
  expect(createI18n({ legacy: false, locale: 'ja', messages: { ja } }).global.t('a')).toBe(shown);
});

describe.skipIf(spawnSync('msgfmt', ['--version']).error)('msgfmt', () => {
  // Like an engine, it changes every letter that it is given.
  const translate = throughPhrase((text) => text.replace(/\p{L}/gu, 'я'));
  it.each([
    ['c-format', "Took %ums for %'d of %*d, %jd, %hhu and %-*.*s"],
    ['c-format', 'Read %<PRIu64> bytes'],
    ['java-printf-format', 'Saved at %1$tH:%1$tM'],
    ['python-brace-format', 'Hi {name:>{width}} there'],
    ['sh-format', 'Cannot open $file in ${folder}'],
    ['qt-plural-format', 'Found %Ln matches'],
    ['qt-format', 'Found %L1 of %2'],
    ['boost-format', 'Moved %1% to %2%'],
    ['scheme-format', 'Found ~a in ~s'],
    ['php-format', "Only %1$'*10d left"],
  ])('accepts the translation of a %s: %s', async (flag, message) => {
    const po = `#, ${flag}\nmsgid "${message}"\nmsgstr ""\n`;
    const { text } = await localize('a.pot', po, { translate, options: { fuzzy: false } });
    expect(text).toContain('яя');
    const { status, stderr } = spawnSync('msgfmt', ['--check-format', '-o', '/dev/null', '-'], { input: text });
    expect([status, String(stderr)]).toEqual([0, '']);
  });
});
