import { LRUCache } from 'lru-cache';
import type { Range } from './range.ts';
import { type SentencePiece, WORD_START } from './sentencepiece.ts';

export interface Token extends Range {
  readonly id: number;
}

/** A model's subwords and its control tokens, each with its id. */
export type Vocabulary = ReadonlyMap<string, number>;

// SentencePiece reads the non-joiner of Persian as a space.
const WORD = /[^\s\u200C]+/gu;
const CONTROL_TOKEN = /^(<.+>|>>.+<<|__\w+__|madeupword\w+)$/;

/** Turns text into a model's tokens, and its tokens into text. */
export class Tokenizer {
  readonly #sourceIds: Vocabulary;
  readonly #targetSubwords: string[] = [];
  readonly #cuts: LRUCache<string, string[]>;

  constructor(cutter: SentencePiece, source: Vocabulary, target: Vocabulary = source) {
    this.#sourceIds = source;
    for (const [subword, id] of target) if (!CONTROL_TOKEN.test(subword)) this.#targetSubwords[id] = subword;
    // OPUS-MT's vocabularies leave out some rare subwords, which their letters then spell.
    const cut = (word: string): string[] =>
      cutter.cut(word.normalize('NFKC')).flatMap((subword) => (source.has(subword) ? [subword] : [...subword]));
    this.#cuts = new LRUCache({ max: 20_000, memoMethod: cut });
  }

  /** Whether the vocabulary has all of the text's characters. */
  canRead(text: string): boolean {
    return (text.match(WORD) ?? []).every((word) =>
      this.#cuts.memo(word).every((subword) => this.#sourceIds.has(subword)),
    );
  }

  /** Each token has its place in the text. What the vocabulary lacks is left out. */
  encode(text: string): Token[] {
    const tokens: Token[] = [];
    for (const { 0: word, index } of text.matchAll(WORD)) {
      let start = index;
      for (const subword of this.#cuts.memo(word)) {
        // Normalising can make a word longer.
        const end = Math.min(index + word.length, start + subword.replace(WORD_START, '').length);
        const id = this.#sourceIds.get(subword);
        if (id !== undefined) tokens.push({ id, start: Math.min(start, index + word.length - 1), end });
        start = end;
      }
    }
    return tokens;
  }

  /** Of a token that the vocabulary is known to have. */
  idOf(token: string): number {
    return this.#sourceIds.get(token) as number;
  }

  /** Control tokens, such as the one for an unknown character, have none. */
  hasText(id: number): boolean {
    return this.#targetSubwords[id] !== undefined;
  }

  /** With a space before it if it starts a word. */
  textOf(id: number): string {
    return this.#targetSubwords[id]?.replaceAll(WORD_START, ' ') ?? '';
  }
}
