import { expect, test } from 'vitest';
import { searchForm, wholeWordPattern } from './text-search.ts';

test.each([
  ['Jardín', 'jardin'],
  ['l’été\u00a0 chaud', "L'ete chaud"],
  ['שָׁלוֹם', 'שלום'],
  ['ΟΔΟΣ', 'οδοσ'],
])('a search for %s finds %s', (typed, text) => expect(searchForm(typed)).toBe(searchForm(text)));

test.each([
  ['cat', 'a cat, a category, a bobcat', 1],
  ['кот', 'кот и котёл', 1],
  ['C++', 'C++17 and ABC++', 1],
  ['数据', '大数据库', 1],
])('%s stands as a whole word in "%s"', (word, text, times) =>
  expect(text.match(new RegExp(wholeWordPattern(word), 'gu'))).toHaveLength(times),
);
