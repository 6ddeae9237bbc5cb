import { expect, test } from 'vitest';
import { sentencesOf, withoutLooseEdges } from './sentences.ts';

const [open, close, name] = [
  { kind: 'open', id: 1 },
  { kind: 'close', id: 1 },
  { kind: 'word', id: 2 },
] as const;

test('codes go with the sentence that they belong to', () => {
  expect(sentencesOf(['Come in. ', open, 'Sit down. ', close, name, ' is here. Wait.'], 'en')).toEqual([
    ['Come in. '],
    [open, 'Sit down. ', close],
    [name, ' is here. '],
    ['Wait.'],
  ]);
});

test('formatting that spans two sentences is in neither', () => {
  const sentences = sentencesOf(['Come ', open, 'in. Sit', close, ' down.'], 'en');
  expect(sentences.map(withoutLooseEdges)).toEqual([['Come in. '], ['Sit down.']]);
});
