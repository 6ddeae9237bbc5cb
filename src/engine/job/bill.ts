import { cached, sum } from '../../core/collections.ts';
import type { Meter } from '../../dispatch/sender.ts';
import type { Provider, Usage } from '../../providers/provider.ts';
import { type Amounts, type LedgerEntry, type LedgerKey, PendingEntries } from '../../store/ledger.ts';
import type { ProviderFigures, Spending } from '../report.ts';
import { CostLimit, roundCost, unknownPrice } from './cost-limit.ts';

export function noSpending(): Spending {
  return { requests: 0, characters: 0, inputTokens: 0, outputTokens: 0, cost: 0 };
}

/** What one job has spent on each provider. Its report and its entries in the ledger are the same amounts. */
export class Bill {
  readonly #pending = new PendingEntries();
  /** How many characters of each language's figures have gone to the ledger. */
  readonly #flushed = new Map<object, number>();
  readonly #payer: Pick<LedgerKey, 'project' | 'job'>;
  readonly #limit: CostLimit | undefined;
  readonly #figures = new Map<Provider, ProviderFigures>();

  constructor(payer: Pick<LedgerKey, 'project' | 'job'>, maxCost: number | undefined) {
    this.#payer = payer;
    this.#limit = maxCost === undefined ? undefined : new CostLimit(maxCost);
  }

  /** Those that were sent anything. */
  get providers(): ProviderFigures[] {
    return Array.from(this.#figures.values(), (figures) => ({
      ...figures,
      cost: figures.cost && roundCost(figures.cost),
    }));
  }

  get spent(): Spending {
    const all = [...this.#figures.values()];
    return {
      requests: sum(all, ({ requests }) => requests),
      characters: sum(all, ({ characters }) => characters),
      inputTokens: sum(all, ({ inputTokens }) => inputTokens),
      outputTokens: sum(all, ({ outputTokens }) => outputTokens),
      cost: all.some(({ cost }) => cost === null) ? null : roundCost(sum(all, ({ cost }) => cost ?? 0)),
    };
  }

  /** `save` writes what is pending. */
  meter(provider: Provider, save: () => Promise<void>): Meter {
    return {
      reserve: async (mostUsage) => {
        if (!this.#limit) return () => {};
        const { cost } = mostUsage();
        if (cost === undefined) throw unknownPrice(provider.name);
        return this.#limit.reserve(cost);
      },
      billed: (usage, targets, milliseconds) => this.book(provider, usage, targets, milliseconds),
      failed: ({ kind }, targets) => {
        if (kind === 'throttled') this.#enter(provider, targets, { throttled: 1 });
        if (kind === 'unavailable') this.#enter(provider, targets, { retries: 1 });
        return save();
      },
    };
  }

  book(provider: Provider, usage: Usage, targets: readonly string[], milliseconds = 0): void {
    const { characters, inputTokens, outputTokens, cost } = usage;
    this.#enter(provider, targets, {
      requests: 1,
      milliseconds,
      characters,
      input_tokens: inputTokens,
      output_tokens: outputTokens,
      cost,
      unpriced: cost === undefined ? 1 : 0,
    });
  }

  /** Counts an answer that was accepted. */
  delivered(provider: Provider, target: string, characters: number): void {
    const { languages } = this.#of(provider);
    languages[target] ??= { segments: 0, characters: 0 };
    languages[target].segments++;
    languages[target].characters += characters;
  }

  /** Hands all that is not in the ledger yet to `write`. */
  flush(write: (entries: readonly LedgerEntry[]) => Promise<void>): Promise<void> {
    for (const { provider, languages } of this.#figures.values()) {
      for (const [language, figures] of Object.entries(languages)) {
        const bought = figures.characters - (this.#flushed.get(figures) ?? 0);
        if (bought > 0) this.#pending.add({ ...this.#payer, provider, language }, { bought });
        this.#flushed.set(figures, figures.characters);
      }
    }
    return this.#pending.flush(write);
  }

  #enter(provider: Provider, targets: readonly string[], amounts: Partial<Amounts>): void {
    const figures = this.#of(provider);
    for (const measure of ['requests', 'retries', 'throttled', 'characters'] as const) {
      figures[measure] += amounts[measure] ?? 0;
    }
    figures.inputTokens += amounts.input_tokens ?? 0;
    figures.outputTokens += amounts.output_tokens ?? 0;
    figures.cost = amounts.unpriced || figures.cost === null ? null : figures.cost + (amounts.cost ?? 0);
    for (const language of targets) {
      this.#pending.add({ ...this.#payer, provider: provider.name, language }, amounts, targets.length);
    }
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
