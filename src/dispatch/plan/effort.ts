/** What one plan may spend on searching: steps, not time, and seeded choices, so that a plan is always the same. */
export class Effort {
  #steps: number;
  #state = 0x9e3779b9;

  constructor(steps: number) {
    this.#steps = steps;
  }

  /** False once the steps are used up. */
  spend(steps: number): boolean {
    this.#steps -= steps;
    return this.#steps > 0;
  }

  /** A whole number below `count`, by Marsaglia's xorshift. */
  pick(count: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) % count;
  }
}
