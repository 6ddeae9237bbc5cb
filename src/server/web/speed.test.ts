import { expect, test } from 'vitest';
import { secondsFor } from './speed.ts';

/** A provider that takes 200 ms for a request, and 1 ms for a character. */
const timed = (requests, characters) => ({ requests, characters, milliseconds: 200 * requests + characters });
const PLAN = { requests: 100, characters: 100_000 };

test('requests of another size give a range that holds the true time', () => {
  expect(secondsFor(PLAN, [timed(10, 500)], 1)).toEqual([25, 500]);
});

test('requests of a like size give the time itself, shared among those in flight', () => {
  expect(secondsFor(PLAN, [timed(5000, 250_000), timed(3, 3000)], 4)).toEqual([30, 30]);
  expect(secondsFor({ requests: 1, characters: 1000 }, [timed(3, 3000)], 4)).toEqual([1.2, 1.2]);
});

test('a provider that was never timed has no estimate', () => {
  expect(secondsFor(PLAN, [], 1)).toBeUndefined();
});
