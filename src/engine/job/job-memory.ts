import { messageOf } from '../../core/errors.ts';
import { Claims } from '../../store/claims.ts';
import type { LedgerEntry } from '../../store/ledger.ts';
import { type MemoryEntry, type Recollection, recall, remember } from '../../store/memory.ts';
import { openSqlite, type Store } from '../../store/store.ts';
import { StoreError } from '../../store/store-error.ts';
import type { Bill } from './bill.ts';
import type { Resources } from './resources.ts';

/**
 * The translation memory as one job uses it. A job that must leave no trace still sends each duplicate once, so it
 * writes to a temporary store of its own.
 */
export class JobMemory {
  readonly #resources: Resources;
  readonly #isDryRun: boolean;
  #lasting: Store | undefined;
  #claims: Claims | undefined;
  #temporary: Promise<Store> | undefined;

  constructor(resources: Resources, isDryRun: boolean) {
    this.#resources = resources;
    this.#isDryRun = isDryRun;
  }

  async open(): Promise<void> {
    this.#lasting = await this.#resources.memoryStore();
    this.#claims = this.#lasting && !this.#isDryRun ? new Claims(this.#lasting) : undefined;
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

  /** Stores translations, and enters what they cost in the ledger. In the lasting store, that is one transaction. */
  async remember(entries: readonly MemoryEntry[], bill: Bill): Promise<void> {
    await bill.flush(async (spent) => {
      if (this.#lasting && !this.#isDryRun) return write(this.#lasting, entries, spent);
      if (!this.#isDryRun) await write(await this.#resources.store(), [], spent);
      if (entries.length > 0) await write(await this.#openTemporary(), entries, []);
    });
  }

  /** Undefined if the job shares no translations with others. */
  get claims(): Claims | undefined {
    return this.#claims;
  }

  async close(): Promise<void> {
    await (await this.#temporary?.catch(() => undefined))?.close();
  }

  #openTemporary(): Promise<Store> {
    this.#temporary ??= openSqlite('');
    return this.#temporary;
  }
}

async function write(store: Store, entries: readonly MemoryEntry[], spent: readonly LedgerEntry[]): Promise<void> {
  if (entries.length + spent.length > 0) await remember(store, entries, spent).catch(blame(store));
}

function blame({ location }: Store): (cause: unknown) => never {
  return (cause) => {
    if (cause instanceof StoreError) throw cause;
    const store = location ? `The store ${location}` : 'The temporary store';
    throw new StoreError(`${store} failed (${messageOf(cause)}). Check its disk, and run the job again.`, { cause });
  };
}
