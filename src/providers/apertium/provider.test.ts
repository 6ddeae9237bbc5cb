// These run the real Apertium, with Debian's English and Spanish pair.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { show } from '../../../test/support/segments.ts';
import { compact, plainText } from '../../core/segment.ts';
import { findDamage, tidy } from '../../core/structure.ts';
import { decode } from './decode.ts';
import { encode } from './encode.ts';
import { findInstallation } from './installation.ts';
import { apertium } from './provider.ts';

const provider = apertium({}, process.env);
afterAll(() => provider.close());

const [open, close, word, mark, lineBreak] = ['open', 'close', 'word', 'mark', 'break'].map((kind) => (id) => ({
  kind,
  id,
}));
const term = (source, target) => ({ kind: 'term', source, target });

async function send(
  contents,
  { source = 'en', target = 'es', on = provider, signal = new AbortController().signal } = {},
) {
  const { translations } = await on.send(
    { source, targets: [target], texts: contents.map((content) => ({ content })) },
    signal,
  );
  return translations.map(([answer]) => answer);
}

const shown = async (content, options?) => show({ content: (await send([content], options))[0] });

test('translates both ways, and keeps concurrent requests apart', async () => {
  expect(await shown(['El coche rojo.'], { source: 'es', target: 'en' })).toBe('The red car.');
  const answers = await Promise.all([2, 3, 4].map((count) => send([[`${count} dogs`], [`${count} houses`]])));
  expect(answers.flat(2)).toEqual([2, 3, 4].flatMap((count) => [`${count} perros`, `${count} casas`]));
});

test('keeps a last word that could begin a longer expression', async () => {
  expect(await shown(['The night'])).toBe('La noche');
  expect(await shown(['The ', open(1), 'night', close(1)])).toBe('La <1>noche</1>');
  expect(await shown(['The night', mark(1)])).toBe('La noche[1]');
  expect(await shown(['Miembros de la'], { source: 'es', target: 'en' })).toBe('Members of the');
});

describe('codes', () => {
  test.each([
    [['The ', open(1), 'red', close(1), ' car.'], 'El coche <1>rojo</1>.'],
    [['The ', open(1), 'red ', open(2), 'car', close(2), close(1), '.'], 'El <1><2>coche</2> rojo</1>.'],
    [['The dog of ', word(1), ' is red.'], 'El perro de {1} es rojo.'],
    [[word(1), "'s house"], 'La casa de {1}'],
    [['The dog', lineBreak(1), 'the house'], 'El perro|la casa'],
    [['The ho', mark(1), 'use'], 'La casa[1]'],
  ])('%j → %s', async (content, expected) => {
    expect((await shown(content)).toLowerCase()).toBe(expected.toLowerCase());
  });

  // The reply is that of the Spanish to French pair, which the tests do not install.
  test('keep the word that a pair joins to them', () => {
    const encoded = encode(['El coche de ', word(1), ' está aquí.'], { hideTerms: false });
    const content = decode('La voiture [[t:s0]]de zxqj[[/]] est ici. ', encoded);
    expect(show({ content })).toBe('La voiture de {1} est ici.');
  });

  test('come back sound from any sentence', async () => {
    const words = fc.constantFrom(...'I the red car of will not open it a lot John , . $ # [ 5'.split(' '));
    const part = fc.tuple(
      fc.constantFrom('text', 'text', 'pair', 'word', 'mark'),
      fc.array(words, { minLength: 1, maxLength: 3 }),
    );
    const contents = fc.sample(fc.array(part, { minLength: 1, maxLength: 6 }), { seed: 5, numRuns: 300 }).map((parts) =>
      compact([
        'See',
        ...parts.flatMap(([kind, list], at) => {
          const text = list.join(' ');
          if (kind === 'pair') return [' ', open(at + 1), `green ${text}`, close(at + 1)];
          return kind === 'text' ? ` ${text}` : [' ', { kind, id: at + 1 }, ' house'];
        }),
      ]),
    );
    const answers = await send(contents);
    const damage = contents.map((content, at) => (answers[at] ? findDamage(content, tidy(answers[at])) : 'missing'));
    expect(damage.filter(Boolean)).toEqual([]);
  });
});

test.each([...'\\[]^$/<>@{}~#*', '\0', '\u00a0', '😀', 'x'.repeat(5000)])(
  'keeps a sign that its format reserves or drops (%#)',
  async (sign) => {
    expect(plainText((await send([[`The dog ${sign} the house`]]))[0]).toLowerCase()).toBe(`el perro ${sign} la casa`);
  },
);

describe('a term', () => {
  test.each([
    ['takes its place in the sentence', ['The red ', term('car', 'carro'), '.'], 'El carro rojo.'],
    ['leaves no linking word behind', ['The ', term('role template', 'plantilla de rol'), '.'], 'La plantilla de rol.'],
    ['keeps its formatting', ['The red ', open(1), term('car', 'carro'), close(1)], 'El <1>carro</1> rojo'],
    ['is written as it is', ['The ', term('car', '<$[x]> & ~'), ' is red.'], 'El <$[x]> & ~ es rojo.'],
  ])('%s', async (_, content, expected) => {
    expect(await shown(content)).toBe(expected);
  });

  test('does not swallow a pronoun that Apertium joins to it', async () => {
    expect(await shown(['Please ', term('save', 'guardar'), ' it'])).toMatch(/guardar.* (?:lo|él)|lo guardar/);
  });
});

describe('an installation', () => {
  function providerOn(files, env = {}) {
    const other = apertium({}, { APERTIUM_DATADIR: folder(files), ...env });
    onTestFinished(() => other.close());
    return other;
  }

  test('without the programs or a pair says what to install', async () => {
    expect(provider.problem()).toBeUndefined();
    expect(providerOn({}, { PATH: '/nowhere' }).problem()).toContain('apt-get install apertium');
    await expect(send([['Dog']], { on: providerOn({}), target: 'fr' })).rejects.toThrow(
      'apertium-eng-spa apertium-fr-es',
    );
    expect([provider.supports('en', 'ja'), provider.supports(undefined, 'es')]).toEqual([false, false]);
  });

  test('with a broken pair names its file', async () => {
    const on = providerOn({ 'modes/eng-spa.mode': "lt-proc '/nowhere/eng-spa.bin'\n" });
    await expect(send([['Dog']], { on })).rejects.toThrow(/cannot run .*eng-spa\.mode/);
  });

  test('goes through a third language where it has no direct pair', async () => {
    const mode = (name) =>
      readFileSync(findInstallation(process.env).modes.find(({ file }) => file.endsWith(name)).file);
    // The way back to English stands in for a pair from Spanish to French.
    const on = providerOn({ 'modes/eng-spa.mode': mode('eng-spa.mode'), 'modes/spa-fra.mode': mode('spa-eng.mode') });
    expect(await shown(['The ', open(1), 'large', close(1), ' house.'], { on, target: 'fr' })).toMatch(
      /^The <1>big<\/1> house/,
    );
  });
});

test('an abort ends the wait, and the pipeline goes on', async () => {
  const controller = new AbortController();
  const sending = send([['The dog']], { signal: controller.signal });
  controller.abort(new Error('enough'));
  await expect(sending).rejects.toThrow('enough');
  expect(await shown(['The house'])).toBe('La casa');
});
