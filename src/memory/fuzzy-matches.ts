import { chunks } from '../core/collections.ts';
import { type LanguagePair, sameLanguage } from '../core/language.ts';
import { type Content, plainText, signature } from '../core/segment.ts';
import { findCandidates, updateFuzzyIndex } from '../store/fuzzy-index.ts';
import { APPROVED, type MemoryEntry } from '../store/memory.ts';
import type { Store } from '../store/store.ts';
import { bucketsOf, LONGEST_EXAMPLE, mostSimilar, type Words, wordsOf } from './similarity.ts';

const TEXTS_A_QUERY = 100;

/** Finds, in one project's translations into one language, those whose sources are most like a text. */
export class FuzzyMatcher {
  readonly #store: Store;
  readonly #project: string;
  readonly #pair: LanguagePair;
  #updated: Promise<void> | undefined;

  constructor(store: Store, project: string, pair: LanguagePair) {
    this.#store = store;
    this.#project = project;
    this.#pair = pair;
  }

  /** Brings the index up to date, once. */
  update(): Promise<void> {
    const scope = { project: this.#project, targetLanguage: this.#pair.target };
    this.#updated ??= updateFuzzyIndex(this.#store, scope, (source) =>
      this.#bucketsOf(wordsIn(source, LONGEST_EXAMPLE)),
    );
    return this.#updated;
  }

  /** Each text's best matches. A machine's translation with a quality warning is no example to follow. */
  async find(texts: readonly Content[]): Promise<MemoryEntry[][]> {
    await this.update();
    const matches: MemoryEntry[][] = [];
    for (const some of chunks(texts, TEXTS_A_QUERY)) {
      const wanted = some.map((text) => {
        const words = wordsIn(text, 2 * LONGEST_EXAMPLE);
        return { text, words, buckets: this.#bucketsOf(words) };
      });
      const candidates = await findCandidates(this.#store, [...new Set(wanted.flatMap(({ buckets }) => buckets))]);
      for (const { text, words, buckets } of wanted) {
        matches.push(this.#best(text, words, new Set(buckets.flatMap((bucket) => candidates.get(bucket) ?? []))));
      }
    }
    return matches;
  }

  #bucketsOf(words: Words): number[] {
    return bucketsOf(words, `${this.#project}\0${this.#pair.target}`);
  }

  /** Of translations with the same source, a person's stands, else the newest. */
  #best(text: Content, words: Words, entries: Iterable<MemoryEntry>): MemoryEntry[] {
    const sources = new Set([signature(text)]);
    const candidates = [...entries]
      .filter((entry) => this.#isUsable(entry))
      .sort((a, b) => Number(b.variant === APPROVED) - Number(a.variant === APPROVED) || b.createdAt - a.createdAt)
      .filter(({ source }) => sources.size < sources.add(signature(source)).size)
      .map((entry) => ({ entry, words: wordsOf(plainText(entry.source)) }));
    return mostSimilar(words, candidates).map(({ entry }) => entry);
  }

  /** Buckets of two projects can collide, so the project is checked again. */
  #isUsable({ project, sourceLanguage, targetLanguage, warning, provider }: MemoryEntry): boolean {
    const { source, target } = this.#pair;
    const isSamePair =
      targetLanguage === target && (!source || !sourceLanguage || sameLanguage(source, sourceLanguage));
    return project === this.#project && isSamePair && !warning && provider !== 'pseudo';
  }
}

function wordsIn(content: Content, longest: number): Words {
  const text = plainText(content);
  return wordsOf(text.length > longest ? '' : text);
}
