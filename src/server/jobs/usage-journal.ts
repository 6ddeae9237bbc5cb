import type { Logger } from 'pino';
import { cached, sum } from '../../core/collections.ts';
import type { Store } from '../../store/store.ts';
import { addUsage, dayOf, type UsageRow } from '../../store/usage.ts';
import { statusOf } from './status.ts';
import type { Usage } from './workbench.ts';

const SAVE_AFTER_MS = 1000;

/** Sums what the engine spends and saves by day, provider and language, and writes it once a second. */
export class UsageJournal {
  readonly #store: Store;
  readonly #log: Logger;
  readonly #rows = new Map<string, UsageRow>();
  #timer: NodeJS.Timeout | undefined;

  constructor(store: Store, log: Logger) {
    this.#store = store;
    this.#log = log;
  }

  add({ project, providers, reuse }: Usage): void {
    const day = dayOf(Date.now());
    const rowFor = (provider: string, language: string): UsageRow =>
      cached(this.#rows, JSON.stringify([project, day, provider, language]), () => {
        return { project, day, provider, language, characters: 0, reused: 0, cost: 0, throttled: 0 };
      });
    for (const { provider, language, characters } of reuse) rowFor(provider, language).reused += characters;
    for (const { provider, languages, characters, cost, throttled } of providers) {
      // A request serves several languages, so what it cost is shared by what each received.
      const received = Object.entries(languages).map(([language, figures]) => [language, figures.characters] as const);
      const total = sum(received, ([, amount]) => amount);
      for (const [language, amount] of total > 0 ? received : [['', 1] as const]) {
        const [row, share] = [rowFor(provider, language), amount / (total || 1)];
        row.characters += characters * share;
        row.cost += (cost ?? 0) * share;
        row.throttled += throttled * share;
      }
    }
    this.#timer ??= setTimeout(() => this.save(), SAVE_AFTER_MS).unref();
  }

  async save(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // PostgreSQL deadlocks two writers that take the same rows in different orders.
    const rows = [...this.#rows.keys()].sort().flatMap((key) => this.#rows.get(key) ?? []);
    this.#rows.clear();
    await addUsage(this.#store.db, rows).catch((error: unknown) => {
      this.#log.error({ trace: statusOf(error).trace }, 'usage was not recorded');
    });
  }
}
