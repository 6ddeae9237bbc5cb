import { expect, test } from 'vitest';
import { parseQuota } from './quota.ts';

test.each([
  ['2000000/h', 2_000_000, 'characters', 3_600_000],
  ['33300/min', 33_300, 'characters', 60_000],
  ['200k/2s', 200_000, 'characters', 2000],
  ['1.5M chars / day', 1_500_000, 'characters', 86_400_000],
  ['500req/min', 500, 'requests', 60_000],
  ['90000tok/min', 90_000, 'tokens', 60_000],
  ['500,000/day', 500_000, 'characters', 86_400_000],
  ['1 000 000 characters per month', 1_000_000, 'characters', 2_592_000_000],
  ['2 million a week', 2_000_000, 'characters', 604_800_000],
  ['60 requests/minute', 60, 'requests', 60_000],
])('%s', (typed, amount, unit, windowMs) => expect(parseQuota(typed)).toEqual({ amount, unit, windowMs }));

test.each(['2000', '0/h', '5/0s', '5/year', '500.000/day', '1,5m/day', '-1/s'])('%s is refused', (typed) => {
  expect(() => parseQuota(typed)).toThrow('is not a quota');
});
