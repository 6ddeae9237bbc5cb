import { cached } from '../core/collections.ts';
import type { Example } from '../providers/provider.ts';
import { LONGEST_EXAMPLE, mostSimilar, type Words, wordsOf } from './similarity.ts';

/** A word that is in more examples than this finds no candidates, though it counts towards their similarity. */
const COMMON_WORD = 200;

interface Candidate {
  readonly example: Example;
  readonly words: Words;
}

/** Example translations that a user supplied, held in memory, among which a text's fuzzy matches are found. */
export class ExampleSet {
  readonly #byWord = new Map<string, Candidate[]>();
  readonly #sources = new Set<string>();

  /** Of examples with the same source, the first stands. */
  add(example: Example): void {
    if (example.source.length > LONGEST_EXAMPLE || this.#sources.has(example.source)) return;
    this.#sources.add(example.source);
    const candidate = { example, words: wordsOf(example.source) };
    for (const word of candidate.words) cached(this.#byWord, word, () => []).push(candidate);
  }

  find(text: string): Example[] {
    if (text.length > 2 * LONGEST_EXAMPLE) return [];
    const words = wordsOf(text);
    const lists = [...words].map((word) => this.#byWord.get(word) ?? []).filter(({ length }) => length <= COMMON_WORD);
    const candidates = [...new Set(lists.flat())].filter(({ example }) => example.source !== text);
    return mostSimilar(words, candidates).map(({ example }) => example);
  }
}
