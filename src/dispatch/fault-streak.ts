/** How long a provider has done nothing but throttle, fail or hang, over all jobs. */
export class FaultStreak {
  /** After this long, a job that has another provider turns to it. */
  readonly patienceMs: number;
  #since: number | undefined;
  #lastFaultAt = Number.NEGATIVE_INFINITY;
  #lastAnswerAt = Number.NEGATIVE_INFINITY;

  constructor(patienceMs: number) {
    this.patienceMs = patienceMs;
  }

  get lengthMs(): number {
    return this.#since === undefined ? 0 : this.#lastFaultAt - this.#since;
  }

  answered(): void {
    this.#since = undefined;
    this.#lastAnswerAt = performance.now();
  }

  /** Notes the fault of a request that left at `sentAt`. */
  failed(sentAt: number): void {
    // Nothing is known of a long time in which no request was sent.
    if (sentAt - this.#lastFaultAt > this.patienceMs) this.#since = undefined;
    this.#since ??= Math.max(sentAt, this.#lastAnswerAt);
    this.#lastFaultAt = performance.now();
  }
}
