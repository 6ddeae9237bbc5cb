import { expect, it } from 'vitest';
import { translationTasks } from './divide.ts';

const kindsFor = (characters) =>
  translationTasks([{ position: 0, characters, languages: ['es', 'fr'] }], 100).map(({ work }) => work.kind);

it('slices a file of more than two tasks, into no more than 32', () => {
  expect(kindsFor(100)).toEqual(['deliver']);
  expect(kindsFor(101)).toEqual(['slice', 'slice', 'slice', 'deliver']);
  expect(kindsFor(1601)).toEqual([...Array(32).fill('slice'), 'deliver']);
});
