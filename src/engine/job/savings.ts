import { addToLedger, DEFAULT_PROJECT, PendingEntries } from '../../store/ledger.ts';
import type { Store } from '../../store/store.ts';
import type { Report } from '../report.ts';

const SAVE_AFTER_MS = 1000;

/**
 * Enters in the ledger what jobs reused or failed to translate. No money is at stake, so the figures of a second are
 * written together, and a job that buys nothing writes nothing itself.
 */
export class Savings {
  readonly #store: () => Promise<Store>;
  readonly #pending = new PendingEntries();
  #timer: NodeJS.Timeout | undefined;

  constructor(store: () => Promise<Store>) {
    this.#store = store;
  }

  add(project: string, { reuse, totals }: Report): void {
    const key = { project: project || DEFAULT_PROJECT, provider: '', language: '', job: '' };
    for (const { provider, language, characters } of reuse) {
      this.#pending.add({ ...key, provider, language }, { reused: characters });
    }
    if (totals.failedCharacters > 0) this.#pending.add(key, { failed: totals.failedCharacters });
    this.#timer ??= setTimeout(() => void this.save(), SAVE_AFTER_MS).unref();
  }

  /** If the store fails, the figures wait for the next time. */
  async save(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    await this.#pending
      .flush(async (entries) => {
        if (entries.length > 0) await addToLedger((await this.#store()).db, entries);
      })
      .catch(() => undefined);
  }
}
