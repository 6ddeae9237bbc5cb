/** A binary heap. `before` says whether its first argument comes out first. */
export class Heap<Value> {
  readonly #values: Value[] = [];
  readonly #before: (a: Value, b: Value) => boolean;

  constructor(before: (a: Value, b: Value) => boolean) {
    this.#before = before;
  }

  get top(): Value | undefined {
    return this.#values[0];
  }

  push(value: Value): void {
    let at = this.#values.length;
    while (at > 0) {
      const parent = this.#values[(at - 1) >> 1] as Value;
      if (!this.#before(value, parent)) break;
      this.#values[at] = parent;
      at = (at - 1) >> 1;
    }
    this.#values[at] = value;
  }

  pop(): Value | undefined {
    const values = this.#values;
    const { top } = this;
    const last = values.pop();
    if (last === undefined || values.length === 0) return top;
    let at = 0;
    for (let child = 1; child < values.length; child = 2 * at + 1) {
      if (child + 1 < values.length && this.#before(values[child + 1] as Value, values[child] as Value)) child++;
      if (!this.#before(values[child] as Value, last)) break;
      values[at] = values[child] as Value;
      at = child;
    }
    values[at] = last;
    return top;
  }
}
