import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../../core/errors.ts';
import { hand, type Recipient } from '../../core/recipient.ts';
import { type MemoryEntry, type Recollection, recall, remember } from '../../store/memory.ts';
import type { Store } from '../../store/store.ts';
import { StoreError } from '../../store/store-error.ts';

const NOTHING: readonly Recollection[] = [];

/** The memory as one job uses it. All that is asked in one turn of the event loop shares a few statements. */
export class JobMemory {
  readonly #recalls: Gatherer<string, readonly Recollection[]>;
  readonly #writes: Gatherer<MemoryEntry, void>;

  /** It reads every store, and writes to the first. */
  constructor(stores: readonly [Store, ...Store[]]) {
    const [first] = stores;
    this.#recalls = new Gatherer(async (asked) => {
      const phrases = [...new Set(asked)];
      const known = new Map<string, readonly Recollection[]>();
      for (const found of await Promise.all(stores.map((store) => recall(store, phrases).catch(blame(store))))) {
        for (const [phrase, entries] of found) known.set(phrase, known.get(phrase)?.concat(entries) ?? entries);
      }
      return (phrase) => known.get(phrase) ?? NOTHING;
    });
    this.#writes = new Gatherer(async (entries) => {
      await remember(first, entries).catch(blame(first));
      return () => undefined;
    });
  }

  recall(phrase: string, recipient: Recipient<readonly Recollection[]>): void {
    this.#recalls.add(phrase, recipient);
  }

  /** The recipient is told once the entry would survive a crash. */
  keep(entry: MemoryEntry, recipient: Recipient<void>): void {
    this.#writes.add(entry, recipient);
  }

  /** Resolves when nothing waits for the store, nor is about to. */
  async settled(): Promise<void> {
    for (await nextTurn(); this.#recalls.busy || this.#writes.busy; await nextTurn()) {
      await Promise.all([this.#recalls.busy, this.#writes.busy]);
    }
  }
}

function blame({ location }: Store): (cause: unknown) => never {
  return (cause) => {
    if (cause instanceof StoreError) throw cause;
    const store = location ? `The store ${location}` : 'The temporary store';
    throw new StoreError(`${store} failed (${messageOf(cause)}). Check its disk, and run the job again.`, {
      cause,
    });
  };
}

/** Works on many items at once, and then tells the result of each. */
type Work<Item, Result> = (items: readonly Item[]) => Promise<(item: Item) => Result>;

/** Hands the items of one turn to one call, and makes one call at a time. */
class Gatherer<Item, Result> {
  readonly #work: Work<Item, Result>;
  readonly #items: Item[] = [];
  readonly #recipients: Recipient<Result>[] = [];
  /** Ends when no item is left. It never rejects. */
  busy: Promise<void> | undefined;

  constructor(work: Work<Item, Result>) {
    this.#work = work;
  }

  add(item: Item, recipient: Recipient<Result>): void {
    this.#items.push(item);
    this.#recipients.push(recipient);
    this.busy ??= this.#drain();
  }

  async #drain(): Promise<void> {
    while (this.#items.length > 0) {
      await nextTurn();
      const [items, recipients] = [this.#items.splice(0), this.#recipients.splice(0)];
      await this.#work(items).then(
        (resultOf) => recipients.forEach((recipient, at) => void hand(recipient, resultOf(items[at] as Item))),
        (error: unknown) => recipients.forEach((recipient) => void recipient.reject(error)),
      );
    }
    this.busy = undefined;
  }
}
