import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Parser } from './parser.ts';
import { format, formatNumber } from './values.ts';

const parse = (source) => new Parser(source, { hasRefs: true }).next();

describe('Parser', () => {
  it.each([
    ['(a (nested\\)) \\101\\n\\\nb)', { bytes: 'a (nested)) A\nb' }],
    ['<4 1 4>', { bytes: 'A@' }],
    ['% a comment\n/Two#20words', 'Two words'],
    ['[1 2 0 R -.5 +3. true null]', [1, { ref: 2 }, -0.5, 3, true, null]],
    [
      '<</A<</B[]>>/C<43>>>',
      new Map([
        ['A', new Map([['B', []]])],
        ['C', { bytes: 'C' }],
      ]),
    ],
  ])('reads %j', (source, value) => {
    expect(parse(source)).toEqual(value);
  });

  it('refuses an array that could fill the memory by itself', () => {
    expect(() => parse(`[${'/'.repeat(5_000_001)}]`)).toThrow('more than 5,000,000 values');
  });

  it('reads back whatever is formatted', () => {
    const bytes = fc.uint8Array({ maxLength: 8 }).map((array) => Buffer.from(array).toString('latin1'));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        ...[bytes, fc.integer(), fc.boolean(), fc.record({ bytes }), fc.record({ ref: fc.nat() })],
        fc.array(tie('value'), { maxLength: 4 }),
        fc.array(fc.tuple(bytes, tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
      ),
    }));
    fc.assert(
      fc.property(value, (given) => void expect(parse(format(given))).toEqual(given)),
      { seed: 1 },
    );
  });
});

it('formats numbers without an exponent', () => {
  expect([1e-7, -1e-9, 0.1 + 0.2, Number.NaN].map((value) => formatNumber(value, 8))).toEqual([
    '0.00000010',
    '0',
    '0.3',
    '0',
  ]);
});
