// How alike two texts are, and how to find alike texts without comparing all of them.
import { crc32 } from 'node:zlib';

const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}])+/gu;

/** A longer text is not worth its tokens as an example. */
export const LONGEST_EXAMPLE = 600;
const LEAST_SIMILARITY = 0.6;
const MOST_MATCHES = 2;

const SKETCH_WORDS = 4;
/** Shorter words are mostly articles and prepositions, which unrelated texts share. */
const SHORTEST_TELLING_WORD = 4;

export type Words = ReadonlySet<string>;

/** A text's distinct words. In Chinese and Japanese, each character counts as one. */
export function wordsOf(text: string): Words {
  return new Set(text.toLowerCase().match(WORD));
}

/** The candidates that share most words with a text, by Dice's coefficient. Of equals, the earlier stands first. */
export function mostSimilar<Candidate extends { readonly words: Words }>(
  words: Words,
  candidates: Iterable<Candidate>,
): Candidate[] {
  const own = [...words];
  const dice = (other: Words): number => (2 * own.filter((word) => other.has(word)).length) / (own.length + other.size);
  return Array.from(candidates, (candidate) => ({ candidate, similarity: dice(candidate.words) }))
    .filter(({ similarity }) => similarity >= LEAST_SIMILARITY)
    .sort((a, b) => b.similarity - a.similarity)
    .slice(0, MOST_MATCHES)
    .map(({ candidate }) => candidate);
}

/**
 * Buckets that alike texts share, and unrelated texts seldom do. The text's words are put in a fixed pseudo-random order,
 * short ones last, and each pair among the first four is a bucket (a bottom-k MinHash sketch). Changing any two words of a
 * longer text leaves one of those pairs. Stored buckets depend on this function.
 */
export function bucketsOf(words: Words, scope: string): number[] {
  const ranks = Array.from(words, (word) => crc32(word) + (word.length < SHORTEST_TELLING_WORD ? 2 ** 32 : 0));
  const sketch = ranks.sort((a, b) => a - b).slice(0, SKETCH_WORDS);
  const seed = crc32(scope);
  // 48 bits, which both databases and JavaScript hold exactly.
  return sketch.flatMap((first, at) =>
    sketch.slice(at + 1).map((second) => (first & 0xffff) * 2 ** 32 + crc32(`${first} ${second}`, seed)),
  );
}
