import { cached } from '../core/collections.ts';
import type { LanguagePair } from '../core/language.ts';
import { sameLanguage } from '../core/language.ts';
import { plainText } from '../core/segment.ts';
import type { Example } from '../providers/provider.ts';
import { APPROVED, browse } from '../store/memory.ts';
import type { Store } from '../store/store.ts';

const NEWEST_ENTRIES = 20_000;
const LONGEST_EXAMPLE = 600;
const LEAST_SIMILARITY = 0.6;
const MOST_EXAMPLES = 2;
// A word that is in more entries than this finds no candidates, though it counts towards their similarity.
const COMMON_WORD = 200;
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}])+/gu;

interface Candidate {
  readonly example: Example;
  readonly words: ReadonlySet<string>;
}

const wordsOf = (text: string): Set<string> => new Set(text.toLowerCase().match(WORD));

/** Finds the translations whose sources share most words with a text, to guide a language model. */
export class CloseMatches {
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
    const words = [...wordsOf(text)];
    const lists = words.map((word) => this.#byWord.get(word) ?? []).filter(({ length }) => length <= COMMON_WORD);
    const dice = (other: Candidate): number =>
      (2 * words.filter((word) => other.words.has(word)).length) / (words.length + other.words.size);
    return [...new Set(lists.flat())]
      .map((candidate) => ({ example: candidate.example, similarity: dice(candidate) }))
      .filter(({ example, similarity }) => similarity >= LEAST_SIMILARITY && example.source !== text)
      .sort((a, b) => b.similarity - a.similarity)
      .slice(0, MOST_EXAMPLES)
      .map(({ example }) => example);
  }
}

/** People's translations first, then the newest of machines that raised no doubt. */
export async function loadCloseMatches(store: Store, project: string, pair: LanguagePair): Promise<CloseMatches> {
  const matches = new CloseMatches();
  let room = NEWEST_ENTRIES;
  for (const approved of [true, false]) {
    for await (const entry of browse(store, { project, targetLanguage: pair.target, approved })) {
      if (room-- <= 0) return matches;
      const otherSource = pair.source && entry.sourceLanguage && !sameLanguage(pair.source, entry.sourceLanguage);
      const trusted = entry.variant === APPROVED || (!entry.warning && entry.provider !== 'pseudo');
      if (trusted && !otherSource) matches.add({ source: plainText(entry.source), target: plainText(entry.target) });
    }
  }
  return matches;
}
