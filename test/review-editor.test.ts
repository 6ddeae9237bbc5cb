import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf, formatted, replaced, stateOf, withTypedPlaceholders } from '../web/review/editor/edits.ts';

const [open, close, first, second] = [
  { kind: 'open', id: 1 },
  { kind: 'close', id: 1 },
  { kind: 'word', id: 2 },
  { kind: 'word', id: 3 },
] as const;
const START = stateOf([first, ' of ', open, 'all', close, ' ', second]);
const all = { ...START, from: 0 };
const insert = (state, content) => withTypedPlaceholders(replaced(state, content), new Map([['%s', [first, second]]]));

test('equal placeholders are taken in their order, whether typed or pasted', () => {
  const typed = [...'a %s b %s c'].reduce((state, letter) => insert(state, [letter]), all);
  expect(contentOf(typed)).toEqual(['a ', first, ' b ', second, ' c', open, close]);
  expect(insert(all, ['a %s b %s c'])).toEqual(typed);
});

test('typing over a formatted word keeps its formatting', () => {
  expect(contentOf(insert({ ...START, from: 5, to: 10 }, ['x']))).toEqual([
    first,
    ' of ',
    open,
    'x',
    close,
    ' ',
    second,
  ]);
});

test('no edit loses, repeats or makes up a code, or leaves the cursor outside the text', () => {
  const inline = fc.constantFrom('a', '%', 's', '%s', open, close, first, second, { kind: 'word', id: 9 });
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.option(fc.array(inline, { maxLength: 4 })));
  const codesOf = ({ items }) =>
    items
      .filter((item) => item.kind)
      .map(({ kind, id }) => `${kind} ${id}`)
      .sort();
  const property = fc.property(fc.array(edit), (edits) => {
    let state = START;
    for (const [a, b, content] of edits) {
      const [from, to] = [a, b].map((index) => index % (state.items.length + 1)).sort((x, y) => x - y);
      state = content ? insert({ ...state, from, to }, content) : formatted({ ...state, from, to }, 1);
      expect(codesOf(state)).toEqual(codesOf(START));
      expect(state.from >= 0 && state.to <= state.items.length).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
