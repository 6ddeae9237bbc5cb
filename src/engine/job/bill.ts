import { cached, sum } from '../../core/collections.ts';
import type { DiagnosticDetails } from '../../core/diagnostics.ts';
import { UsageError, WordferryError } from '../../core/errors.ts';
import type { Meter } from '../../dispatch/sender.ts';
import type { Provider, Usage } from '../../providers/provider.ts';
import type { ProviderFigures, Spending } from '../report.ts';

export const COST_LIMIT: DiagnosticDetails = {
  code: 'cost-limit',
  hint: { option: 'maxCost', text: 'Raise {option}, or translate less.' },
};

export function noSpending(): Spending {
  return { requests: 0, characters: 0, inputTokens: 0, outputTokens: 0, cost: 0 };
}

/** What one job has spent on each provider, and the cap on all of it. */
export class Bill {
  readonly #maxCost: number | undefined;
  readonly #figures = new Map<Provider, ProviderFigures>();
  /** Spent, or set aside for requests in flight. */
  #committed = 0;

  constructor(maxCost: number | undefined) {
    this.#maxCost = maxCost;
  }

  /** Those that were sent anything. */
  get providers(): ProviderFigures[] {
    return [...this.#figures.values()].map((figures) => ({ ...figures, cost: rounded(figures.cost) }));
  }

  get spent(): Spending {
    const all = [...this.#figures.values()];
    return {
      requests: sum(all, ({ requests }) => requests),
      characters: sum(all, ({ characters }) => characters),
      inputTokens: sum(all, ({ inputTokens }) => inputTokens),
      outputTokens: sum(all, ({ outputTokens }) => outputTokens),
      cost: all.some(({ cost }) => cost === null) ? null : rounded(sum(all, ({ cost }) => cost ?? 0)),
    };
  }

  meter(provider: Provider): Meter {
    return {
      commit: (estimate) => this.#commit(provider, estimate),
      settle: (estimate, usage) => {
        this.#committed += (usage?.cost ?? 0) - (estimate.cost ?? 0);
        if (usage) this.book(provider, usage);
      },
      fault: ({ kind }) => {
        if (kind === 'throttled') this.#of(provider).throttled++;
        if (kind === 'unavailable') this.#of(provider).retries++;
      },
    };
  }

  book(provider: Provider, { characters, inputTokens = 0, outputTokens = 0, cost }: Usage): void {
    const figures = this.#of(provider);
    figures.requests++;
    figures.characters += characters;
    figures.inputTokens += inputTokens;
    figures.outputTokens += outputTokens;
    figures.cost = cost === undefined || figures.cost === null ? null : figures.cost + cost;
  }

  delivered(provider: Provider, target: string, characters: number): void {
    const { languages } = this.#of(provider);
    languages[target] ??= { segments: 0, characters: 0 };
    languages[target].segments++;
    languages[target].characters += characters;
  }

  #commit(provider: Provider, { cost }: Usage): void {
    if (this.#maxCost !== undefined) {
      if (cost === undefined) throw unknownPrice(provider.name);
      if ((rounded(this.#committed + cost) ?? 0) > this.#maxCost) {
        throw new WordferryError(`One more request would pass the limit of ${dollars(this.#maxCost)}.`, COST_LIMIT);
      }
    }
    this.#committed += cost ?? 0;
  }

  #of(provider: Provider): ProviderFigures {
    return cached(this.#figures, provider, () => ({
      provider: provider.name,
      model: provider.model,
      ...noSpending(),
      retries: 0,
      throttled: 0,
      languages: {},
    }));
  }
}

/** Sums of fractions of a cent gather noise in their last digits. */
function rounded(cost: number | null): number | null {
  return cost === null ? null : Number(cost.toFixed(9));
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
