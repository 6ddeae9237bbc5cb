import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatLock } from './format.ts';
import { parseLock } from './parse.ts';

const record = (language, contents) => ({ input: 'en', output: language, language, ...contents });

describe('the lock file', () => {
  it('reads back what was written', () => {
    const [source, author] = [
      fc.constantFrom('x', 'y.z'),
      fc.constantFrom('machine', 'person', 'approved', 'unaligned'),
    ];
    const text = fc.record({ source, target: fc.constantFrom('', 'x', '-t'), author }, { noNullPrototype: true });
    const keys = fc
      .array(fc.tuple(fc.constantFrom('a', 'b c', '1', '__proto__'), text))
      .map((all) => ({ keys: new Map(all) }));
    const contents = fc.oneof(
      keys,
      fc.array(text, { maxLength: 2 }).map((blocks) => ({ blocks })),
    );
    const property = fc.property(contents, contents, contents, (...all) => {
      const written = ['de', 'es', 'pt-BR'].map((language, at) => record(language, all[at]));
      const read = parseLock(formatLock(written.toReversed()), 'lock');
      expect(read.sort((a, b) => a.language.localeCompare(b.language))).toEqual(written);
    });
    fc.assert(property, { seed: 5 });
  });

  it('has one line for a key, however many languages have it', () => {
    const keys = new Map([['menu.save', { source: 'x', target: 'y', author: 'machine' }]]);
    expect(formatLock(['de', 'es'].map((language) => record(language, { keys })))).toContain(
      '"menu.save": "x de=y es=y"\n',
    );
  });

  it.each([
    ['{\n<<<<<<< HEAD\n', /lock:2:1: .*merge conflict/],
    ['{', /not valid JSON/],
    ['null', /not a lock file/],
    ['{"version": 3}', /newer Wordferry/],
  ])('refuses %j', (text, reason) => {
    expect(() => parseLock(text, 'lock')).toThrow(reason);
  });
});
