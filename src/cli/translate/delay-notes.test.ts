import { expect, test } from 'vitest';
import { delayNotes } from './delay-notes.ts';

test('a delay is told at once, and then once a minute', () => {
  const lines = [];
  let now = 0;
  const update = delayNotes(
    (line) => lines.push(line),
    () => now,
  );
  update({ fraction: 0.1 });
  const delay = { code: 'provider-throttled', message: 'azure is throttling the requests.', since: 0 };
  for (now = 5000; now <= 70_000; now += 5000) update({ fraction: 0.25, delay });
  expect(lines).toEqual([5, 65].map((seconds) => `waiting for ${seconds} seconds, at 25%: ${delay.message}`));
});
