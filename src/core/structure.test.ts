import { expect, test } from 'vitest';
import { findDamage, tidy } from './structure.ts';

const [open, close, word, gap] = ['open', 'close', 'word', 'break'].map((kind) => (id) => ({ kind, id }));
const source = ['A ', open(1), 'bold ', open(2), 'link', close(2), close(1), ' for ', word(3), gap(4), 'you'];

test('codes may move', () => {
  const answer = [word(3), ' x ', open(1), open(2), 'y', close(2), ' z', close(1), gap(4), 'w'];
  expect(findDamage(source, answer)).toBeUndefined();
});

test.each([
  ['empty', [' ']],
  ['tag is lost', source.filter((inline) => inline.id !== 3)],
  ['line break is lost', source.filter((inline) => inline.id !== 4)],
  ['control character', [...source, '\0']],
  ['control character', [...source, '\ud83d']],
  ['twice', [...source, word(3)]],
  ['added', [...source, word(9)]],
  ['lost its words', source.filter((inline) => inline !== 'link')],
  ['not properly nested', [open(1), 'a', open(2), 'b', close(1), close(2), word(3), gap(4)]],
  ['nested differently', [open(1), 'a', close(1), open(2), 'b', close(2), word(3), gap(4)]],
])('an answer is turned down as "%s"', (reason, answer) => {
  expect(findDamage(source, answer)).toContain(reason);
});

test('a provider has no say in the white space at edges and breaks', () => {
  expect(tidy([' one\n two ', gap(1), ' three ', word(2), ' four\n'])).toEqual([
    'one two',
    gap(1),
    'three ',
    word(2),
    ' four',
  ]);
});
