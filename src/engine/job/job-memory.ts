import { messageOf } from '../../core/errors.ts';
import { type MemoryEntry, type Recollection, recall, remember } from '../../store/memory.ts';
import { openSqlite, type Store } from '../../store/store.ts';
import { StoreError } from '../../store/store-error.ts';

/**
 * The translation memory as one job uses it. A job that must leave no trace still sends each duplicate once, so it
 * writes to a temporary store of its own.
 */
export class JobMemory {
  readonly #openLasting: () => Promise<Store | undefined>;
  readonly #isDryRun: boolean;
  #lasting: Store | undefined;
  #temporary: Promise<Store> | undefined;

  constructor(openLasting: () => Promise<Store | undefined>, isDryRun: boolean) {
    this.#openLasting = openLasting;
    this.#isDryRun = isDryRun;
  }

  async open(): Promise<void> {
    this.#lasting = await this.#openLasting();
  }

  /** Everything known of each phrase, by its hash. */
  async recall(hashes: readonly string[]): Promise<Map<string, Recollection[]>> {
    const distinct = [...new Set(hashes)];
    const from = async (store: Store | undefined): Promise<Map<string, Recollection[]>> =>
      store ? recall(store, distinct).catch(blame(store)) : new Map();
    const known = await from(this.#lasting);
    for (const [hash, matches] of await from(await this.#temporary))
      known.set(hash, matches.concat(known.get(hash) ?? []));
    return known;
  }

  async remember(entries: readonly MemoryEntry[]): Promise<void> {
    if (entries.length === 0) return;
    const store = this.#lasting && !this.#isDryRun ? this.#lasting : await this.#openTemporary();
    await remember(store, entries).catch(blame(store));
  }

  async close(): Promise<void> {
    await (await this.#temporary?.catch(() => undefined))?.close();
  }

  #openTemporary(): Promise<Store> {
    this.#temporary ??= openSqlite('');
    return this.#temporary;
  }
}

function blame({ location }: Store): (cause: unknown) => never {
  return (cause) => {
    if (cause instanceof StoreError) throw cause;
    const store = location ? `The store ${location}` : 'The temporary store';
    throw new StoreError(`${store} failed (${messageOf(cause)}). Check its disk, and run the job again.`, { cause });
  };
}
