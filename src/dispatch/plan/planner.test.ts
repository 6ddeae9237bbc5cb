import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { faultOf, optimum, STRATEGIES } from '../../../test/support/plans.ts';
import { UsageError } from '../../core/errors.ts';
import { planRequests } from './planner.ts';

const AZURE = { maxCharacters: 50_000, maxTexts: 1000 };
const LANGUAGES = ['de', 'es', 'fr', 'it', 'ja', 'ko', 'nl', 'pl', 'pt', 'sv', 'tr', 'uk', 'zh'];

const same = (count, size, languages, bytes = 0) => Array.from({ length: count }, () => ({ size, languages, bytes }));

function count(items, limits) {
  const { requests } = planRequests(items, limits);
  expect(faultOf(requests, items, limits)).toBeUndefined();
  return requests.length;
}

describe('a plan', () => {
  test('is empty where nothing is wanted', () => {
    expect(planRequests([], AZURE)).toEqual({ requests: [], lowerBound: 0 });
    expect(planRequests([{ size: 10 ** 9, languages: [] }], AZURE)).toEqual({ requests: [], lowerBound: 0 });
  });

  test('sends a small job whole, and a language named twice once', () => {
    expect(planRequests(same(3, 10, ['es', 'fr', 'es']), AZURE).requests).toEqual([
      { items: [0, 1, 2], languages: ['es', 'fr'] },
    ]);
  });

  test('shares requests between languages where the count of texts binds', () => {
    expect(count(same(3000, 5, LANGUAGES.slice(0, 10)), AZURE)).toBe(3);
  });

  test("puts the languages' remainders in one request", () => {
    expect(count(same(51, 1000, LANGUAGES.slice(0, 10)), AZURE)).toBe(11);
  });

  test('splits the languages of a text to fill the requests of others', () => {
    const items = [
      { size: 30, languages: ['de', 'es', 'fr', 'it'] },
      { size: 50, languages: ['ja', 'ko'] },
      { size: 20, languages: ['it', 'ja', 'ko', 'nl', 'pl', 'pt'] },
    ];
    expect(count(items, { maxCharacters: 100, maxTexts: 10 })).toBe(4);
  });

  test('finds a packing that best fit decreasing misses', () => {
    const items = [5, 4, 4, 3, 2, 2].map((size) => ({ size, languages: ['es'] }));
    expect(count(items, { maxCharacters: 10, maxTexts: 10 })).toBe(2);
  });

  test("counts a text's bytes once for all the languages of a request", () => {
    expect(count(same(10, 1, LANGUAGES, 100), { ...AZURE, maxBytes: 500 })).toBe(2);
  });

  test('knows that texts with no language in common cannot travel together', () => {
    const items = LANGUAGES.map((language) => ({ size: 1, languages: [language] }));
    expect(planRequests(items, AZURE).lowerBound).toBe(LANGUAGES.length);
  });

  test('keeps to the most languages of a request', () => {
    expect(count(same(10, 1, LANGUAGES), { ...AZURE, maxLanguages: 4 })).toBe(4);
  });
});

test.each([
  [[{ size: 50_001, languages: ['es'] }], AZURE, /Item 0 .* Split the text/],
  [[{ size: 1, bytes: 9, languages: ['es'] }], { ...AZURE, maxBytes: 8 }, /9 bytes/],
  [[{ size: Number.NaN, languages: ['es'] }], AZURE, /size is NaN/],
  [[{ size: 1, languages: 'es' }], AZURE, /not an array/],
  [[null], AZURE, /not an object/],
  [[], { maxCharacters: 100 }, /maxTexts is undefined/],
  [[], undefined, /needs limits/],
])('refuses %j under %j', (items, limits, message) => {
  expect(() => planRequests(items, limits)).toThrow(UsageError);
  expect(() => planRequests(items, limits)).toThrow(message);
});

describe('for any texts and limits', () => {
  const limit = (min, max) => fc.oneof(fc.constant(Infinity), fc.integer({ min, max }));
  const allLimits = fc.record({
    maxCharacters: fc.oneof(fc.integer({ min: 100, max: 400 }), limit(100, 5000)),
    maxTexts: limit(1, 12),
    maxLanguages: limit(1, 5),
    maxBytes: limit(100, 600),
  });
  const itemsOf = (maxLength, names) => {
    const amount = fc.oneof(
      fc.nat(100),
      fc.nat(10),
      fc.nat(400).map((quarters) => quarters / 4),
    );
    const sized = (languages) =>
      fc.array(fc.record({ size: amount, bytes: amount, languages }), { maxLength, size: 'max' });
    return fc.oneof(
      sized(fc.subarray(names)),
      fc.subarray(names).chain((shared) => sized(fc.constant(shared))),
    );
  };

  test('each pair is sent once, within the limits, in order, and the same way each time', () => {
    const property = fc.property(itemsOf(120, LANGUAGES), allLimits, (items, limits) => {
      const plan = planRequests(items, limits);
      expect(faultOf(plan.requests, items, limits)).toBeUndefined();
      expect(plan.lowerBound).toBeLessThanOrEqual(plan.requests.length);
      const firsts = plan.requests.map((request) => request.items[0]);
      expect(firsts).toEqual(firsts.toSorted((a, b) => a - b));
      expect(planRequests(items, limits)).toEqual(plan);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test('a dozen pairs get the fewest requests possible, and the bound is no higher', () => {
    const few = fc.oneof(itemsOf(4, LANGUAGES.slice(0, 3)), itemsOf(3, LANGUAGES.slice(0, 4)));
    const property = fc.property(few, allLimits, (items, limits) => {
      const fewest = optimum(items, limits);
      expect(count(items, limits)).toBe(fewest);
      expect(planRequests(items, limits).lowerBound).toBeLessThanOrEqual(fewest);
    });
    fc.assert(property, { numRuns: 200 });
  });

  test('no usual strategy sends fewer requests', () => {
    const limits = allLimits.map(({ maxCharacters, maxTexts }) => ({
      maxCharacters: Math.min(maxCharacters, 5000),
      maxTexts,
    }));
    const property = fc.property(itemsOf(80, LANGUAGES.slice(0, 7)), limits, (items, limits) => {
      const planned = count(items, limits);
      for (const strategy of Object.values(STRATEGIES)) expect(planned).toBeLessThanOrEqual(strategy(items, limits));
    });
    fc.assert(property, { numRuns: 40 });
  });
});
