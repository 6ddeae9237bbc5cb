import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatLock, parseLock } from './lock.ts';

const provenance = (language, keys) => ({
  input: 'en.json',
  output: `${language}.json`,
  language,
  keys: new Map(keys),
});

describe('the lock file', () => {
  it('reads back what was written', async () => {
    const keys = fc.array(fc.tuple(fc.constantFrom('a', 'b', '1', '__proto__'), fc.constantFrom('x', 'y', '!z')));
    const property = fc.asyncProperty(keys, keys, keys, async (...all) => {
      const written = ['de', 'es', 'fr'].map((language, at) => provenance(language, all[at]));
      expect(await parseLock(formatLock(written.toReversed()), 'lock')).toEqual(written);
    });
    await fc.assert(property, { seed: 5 });
  });

  it('names a key once, however many languages have it', () => {
    const text = formatLock(['de', 'es', 'fr'].map((language) => provenance(language, [['menu.save', 'x']])));
    expect(text.match(/menu\.save/g)).toHaveLength(1);
  });

  it.each([
    ['{\n<<<<<<< HEAD\n', /lock:2:1: .*merge conflict/],
    ['{', /not valid JSON/],
    ['null', /not a lock file/],
    ['{"version": 2}', /newer Wordferry/],
  ])('refuses %j', async (text, reason) => {
    await expect(parseLock(text, 'lock')).rejects.toThrow(reason);
  });
});
