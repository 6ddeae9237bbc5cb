/** The positions of a scale that are not packed yet. -1 stands for none. */
export class Pool {
  readonly #weights: Float64Array;
  /** For each position, itself while it is here, else one nearer to the next that is. */
  readonly #below: Int32Array;
  #lightest = 0;

  /** `weights` are ascending. */
  constructor(weights: Float64Array) {
    this.#weights = weights;
    this.#below = new Int32Array(weights.length).map((_, position) => position);
  }

  take(position: number): void {
    this.#below[position] = position - 1;
  }

  /** The highest position here that is not above `from`. */
  atOrBelow(from: number): number {
    const below = this.#below;
    let found = from;
    while (found >= 0 && below[found] !== found) found = below[found] ?? -1;
    for (let at = from; at > found; ) {
      const next = below[at] ?? -1;
      below[at] = found;
      at = next;
    }
    return found;
  }

  /** The highest position here that is not above `from` and weighs at most `room`. */
  heaviestWithin(room: number, from: number): number {
    const first = this.atOrBelow(from);
    if (first < 0 || (this.#weights[first] ?? 0) <= room) return first;
    let low = -1;
    for (let high = first; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if ((this.#weights[middle] ?? 0) <= room) low = middle;
      else high = middle;
    }
    return this.atOrBelow(low);
  }

  /** The positions here that are below `end`, lightest first. */
  *lightest(end: number): Iterable<number> {
    while (this.#lightest < end && this.#below[this.#lightest] !== this.#lightest) this.#lightest++;
    for (let position = this.#lightest; position < end; position++) {
      if (this.#below[position] === position) yield position;
    }
  }
}
