import { expect, test } from 'vitest';
import { lengthLimits } from './length-limit.ts';

test.each([
  ['A button. [CHAR LIMIT=20]', 20],
  ['A tab [CHAR_LIMIT=20]', 20],
  ['[CHAR LIMIT=NONE]', undefined],
  ['A button. Max length: 20', 20],
  ['A title (max 20 characters)', 20],
  ['Character limit: 20.', 20],
  ['Shown when the max length 8 is passed.', undefined],
  ['Says that a name has max 8 characters.', undefined],
])('the note %j sets the limit %s', (note, limit) => {
  expect(lengthLimits(undefined)({ id: 'a', content: ['Save'], note })).toBe(limit);
});

test('the least of the limits holds, and one that is no count is refused', () => {
  const segment = { id: 'button.save', content: ['Save'], note: '[CHAR LIMIT=20]', maxLength: 15 };
  expect([lengthLimits({ 'title.*': 5 })(segment), lengthLimits({ 'button.*': 9 })(segment)]).toEqual([15, 9]);
  expect(() => lengthLimits(0)).toThrow('"0" is not a length limit.');
});
