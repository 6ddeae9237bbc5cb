import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseLenientJson } from './lenient-json.ts';

it.each([
  [
    `{ termsSet: { terms: { text: "a" }, terms: { text: 'it\\'s "b"' }, }, }`,
    { termsSet: { terms: [{ text: 'a' }, { text: `it's "b"` }] } },
  ],
  ['{"q": "one", "q": ["two", "three"], "n": -1.5}', { q: ['one', 'two', 'three'], n: -1.5 }],
  [`{q: '${'['.repeat(40)}'}`, { q: '['.repeat(40) }],
  ['{"q": "say \\"a\\": b"}', { q: 'say "a": b' }],
])("reads Google's sample %s", (text, value) => {
  expect(parseLenientJson(text)).toEqual(value);
});

it.each([
  '{"q": hello}',
  '{"q": "a" "b"}',
  '{"q": "a"',
  '{"q": "a"} x',
  '[,]',
  "{'q: 1}",
  '['.repeat(9999),
  `${'['.repeat(99)}${']'.repeat(99)}`,
])('refuses %#', (text) => expect(() => parseLenientJson(text)).toThrow(SyntaxError));

it('reads any JSON as JSON, on its slow path too', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 5, stringUnit: 'binary' }), (json) => {
      expect(parseLenientJson(json)).toEqual(JSON.parse(json));
      expect(parseLenientJson(`[${json},]`)).toEqual([JSON.parse(json)]);
    }),
  );
});

it('reads 32 levels and no more, in either form', () => {
  const nested = (depth, inner) => `${'['.repeat(depth)}${inner}${']'.repeat(depth)}`;
  for (const inner of ['1', '1,']) {
    expect(parseLenientJson(nested(32, inner)).flat(32)).toEqual([1]);
    expect(() => parseLenientJson(nested(33, inner))).toThrow('nested more than 32 deep');
  }
});

it('is lenient up to a million characters', () => {
  expect(parseLenientJson('[1,]'.padEnd(1_000_000))).toEqual([1]);
  expect(() => parseLenientJson('[1,]'.padEnd(1_000_001))).toThrow(SyntaxError);
});

it('reads a string of millions of escapes', () => {
  expect(parseLenientJson(`"${'\\n'.repeat(8_000_000)}"`)).toHaveLength(8_000_000);
});
