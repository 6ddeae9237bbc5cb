import type { Diagnostic } from '../../core/diagnostics.ts';
import { type GlossedContent, plainText } from '../../core/segment.ts';

/** What it says of an answer that other texts got it too. */
export type Sharing = 'none' | 'suspect' | 'unusable';

/** The different texts that got one answer. */
interface Sharers {
  readonly texts: string[];
  /** Each text counts for less, the likelier it is to mean the same as another. */
  weight: number;
}

export const SHARED_ANSWER: Diagnostic = {
  code: 'shared-answer',
  message: 'Several different texts got this same translation. Check that it is no refusal or error message.',
};

const SUSPECT_WEIGHT = 3;
const UNUSABLE_WEIGHT = 8;
const SIMILAR_WEIGHT = 0.5;
const LABEL_WEIGHT = 0.25;
/** In characters, of which a Chinese or Japanese one counts for three. */
const LONGEST_LABEL = 20;
const MOST_ANSWERS_HELD = 10_000;
/** No refusal is longer, and holding longer answers would cost memory. */
const LONGEST_ANSWER = 600;

/** Notices one answer given for many different texts in one language, as a refusal or an error message is. */
export class SharedAnswers {
  readonly #byAnswer = new Map<string, Sharers>();

  add(source: GlossedContent, answer: GlossedContent): void {
    const [text, key] = [plainText(source), plainText(answer)];
    if (key.length > LONGEST_ANSWER) return;
    const sharers = this.#byAnswer.get(key);
    if (!sharers) {
      if (this.#byAnswer.size >= MOST_ANSWERS_HELD) this.#forgetUnshared();
      this.#byAnswer.set(key, { texts: [text], weight: weightOf(text, key) });
    } else if (sharers.weight < UNUSABLE_WEIGHT && !sharers.texts.includes(text)) {
      const likeness = Math.max(...sharers.texts.map((other) => likenessOf(text, other)));
      if (likeness === 1) return;
      sharers.texts.push(text);
      sharers.weight += weightOf(text, key) * (likeness < 0.5 ? 1 : SIMILAR_WEIGHT);
    }
  }

  sharingOf(answer: GlossedContent): Sharing {
    const weight = this.#byAnswer.get(plainText(answer))?.weight ?? 0;
    return weight >= UNUSABLE_WEIGHT ? 'unusable' : weight >= SUSPECT_WEIGHT ? 'suspect' : 'none';
  }

  #forgetUnshared(): void {
    const suspects = [...this.#byAnswer].filter(([, { weight }]) => weight >= SUSPECT_WEIGHT);
    this.#byAnswer.clear();
    for (const [answer, sharers] of suspects.slice(-MOST_ANSWERS_HELD / 2)) this.#byAnswer.set(answer, sharers);
  }
}

/** Many labels have one translation, as "Delete", "Remove" and "Erase" do. */
function weightOf(text: string, answer: string): number {
  const isLabel = (words: string): boolean =>
    words.length <= LONGEST_LABEL && words.replace(/[\u2e80-\u9fff]/g, '...').length <= LONGEST_LABEL;
  return isLabel(text) && isLabel(answer) ? LABEL_WEIGHT : 1;
}

/** The share of their words that two texts have in common. */
function likenessOf(a: string, b: string): number {
  const wordsOf = (text: string): Set<string> => new Set(text.toLowerCase().match(/[\p{L}\p{N}]+/gu));
  const [first, second] = [wordsOf(a), wordsOf(b)];
  return [...first].filter((word) => second.has(word)).length / Math.max(1, first.size, second.size);
}
