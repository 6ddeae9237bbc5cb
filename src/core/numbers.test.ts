import { expect, test } from 'vitest';
import { formatCount } from './numbers.ts';

test.each([0, 999, 1000, 12_345.5, 100_000, -1_234_567, 2 ** 53])('%d is written as in English', (count) => {
  expect(formatCount(count)).toBe(count.toLocaleString('en'));
});
