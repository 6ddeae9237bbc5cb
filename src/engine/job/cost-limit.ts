import { Watch } from '../../core/async.ts';
import type { DiagnosticDetails } from '../../core/diagnostics.ts';
import { UsageError, WordferryError } from '../../core/errors.ts';

export const COST_LIMIT: DiagnosticDetails = {
  code: 'cost-limit',
  hint: { option: 'maxCost', text: 'Raise {option}, or translate less.' },
};

/** Holds a job to its `maxCost`. A request leaves only if the most that it can cost is still free. */
export class CostLimit {
  readonly #maxCost: number;
  readonly #watch = new Watch();
  #spent = 0;
  #reserved = 0;
  #reservations = 0;

  constructor(maxCost: number) {
    this.#maxCost = maxCost;
  }

  /** Waits for the requests in flight, which may cost less than they could. Call the result with what was spent. */
  async reserve(most: number): Promise<(spent: number) => void> {
    const fits = (): boolean => roundCost(this.#spent + this.#reserved + most) <= this.#maxCost;
    // Another request may take the room between a notice and this one's turn.
    while (!fits() && this.#reservations > 0) await this.#watch.until(() => fits() || this.#reservations === 0);
    if (!fits()) {
      const cause = `The job has spent ${dollars(this.#spent)} of its limit of ${dollars(this.#maxCost)}`;
      throw new WordferryError(`${cause}, and one more request could cost ${dollars(most)}.`, COST_LIMIT);
    }
    this.#reserved += most;
    this.#reservations++;
    return (spent) => {
      this.#spent += spent;
      this.#reserved -= most;
      this.#reservations--;
      this.#watch.notify();
    };
  }
}

/** Sums of fractions of a cent gather noise in their last digits. */
export function roundCost(cost: number): number {
  return Number(cost.toFixed(9));
}

export function dollars(amount: number): string {
  return `$${amount > 0 && amount < 0.01 ? Number(amount.toPrecision(2)).toFixed(8).replace(/0+$/, '') : amount.toFixed(2)}`;
}

export function unknownPrice(provider: string): UsageError {
  return new UsageError(`The price of ${provider} is unknown, so a cost limit cannot hold.`, {
    code: 'unknown-price',
    hint: { option: 'providers', text: `Give its price under ${provider} in {option}.` },
  });
}
