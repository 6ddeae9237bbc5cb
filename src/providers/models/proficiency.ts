const SPOILT_REPLIES_TO_SHRINK = 2;
const SHRINK = 4;
const TRIAL_TEXTS = 4;
const FIRST_PATIENCE = 20;
const MOST_STUBBORN_TEXTS = 1000;

/**
 * How long a list a model can keep to. One that spoils more replies than it gets right is given shorter lists, and in the
 * end one plain text at a time. After a run of good replies it is tried on longer ones again, each time less readily.
 */
export class Proficiency {
  #maxTexts = Number.POSITIVE_INFINITY;
  /** Spoilt replies less good ones, and never below zero. */
  #deficit = 0;
  #goodInARow = 0;
  #patience = FIRST_PATIENCE;
  #isUntried = true;
  /** Texts whose reply was spoilt although they went alone. */
  readonly #stubborn = new Set<string>();

  get maxTexts(): number {
    return this.#maxTexts;
  }

  /** Whether a text that goes alone should go as plain text, and not as a list of one. */
  needsPlainText(text: string): boolean {
    return this.#maxTexts === 1 || this.#stubborn.has(text);
  }

  /** On slow hardware a spoilt list wastes minutes, so lists start short, and double with each good reply. */
  startSmall(): void {
    if (!this.#isUntried) return;
    this.#isUntried = false;
    this.#maxTexts = TRIAL_TEXTS;
    this.#patience = 1;
  }

  good(): void {
    this.#isUntried = false;
    this.#deficit = Math.max(0, this.#deficit - 1);
    if (++this.#goodInARow < this.#patience) return;
    this.#goodInARow = 0;
    this.#maxTexts *= 2;
  }

  spoilt(texts: readonly string[]): void {
    this.#goodInARow = 0;
    const [only] = texts;
    if (only !== undefined && texts.length === 1) {
      if (this.#stubborn.size >= MOST_STUBBORN_TEXTS) this.#stubborn.clear();
      this.#stubborn.add(only);
    }
    // A list that was planned before the last cut says nothing about shorter ones.
    if (texts.length > this.#maxTexts || this.#maxTexts === 1 || ++this.#deficit < SPOILT_REPLIES_TO_SHRINK) return;
    this.#deficit = 0;
    this.#maxTexts = Math.ceil(texts.length / SHRINK);
    this.#patience = Math.max(this.#patience, FIRST_PATIENCE) * (this.#maxTexts === 1 ? 4 : 1);
  }
}
