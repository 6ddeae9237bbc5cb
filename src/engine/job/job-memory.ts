import { setImmediate as nextTurn } from 'node:timers/promises';
import { cached } from '../../core/collections.ts';
import { messageOf } from '../../core/errors.ts';
import type { LanguagePair } from '../../core/language.ts';
import type { Content } from '../../core/segment.ts';
import { FuzzyMatcher } from '../../memory/fuzzy-matches.ts';
import { Claims } from '../../store/claims.ts';
import { hasPlaceCorrections } from '../../store/corrections.ts';
import type { LedgerEntry } from '../../store/ledger.ts';
import { type MemoryEntry, type MemoryMatch, recall, remember } from '../../store/memory.ts';
import { openSqlite } from '../../store/sqlite.ts';
import type { Store } from '../../store/store.ts';
import { StoreError } from '../../store/store-error.ts';
import type { Bill } from './bill.ts';
import type { Resources } from './resources.ts';

/**
 * The translation memory as one job uses it. A job that must leave no trace still sends each duplicate once, so it
 * writes to a temporary store of its own.
 */
export class JobMemory {
  /** Whether any correction holds for one place only. If none does, no place need be looked up. */
  hasPlaceCorrections = false;
  readonly #resources: Resources;
  readonly #isDryRun: boolean;
  readonly #matchers = new Map<LanguagePair, FuzzyMatcher>();
  #lasting: Store | undefined;
  #claims: Claims | undefined;
  #temporary: Promise<Store> | undefined;
  #nextCommit: { readonly gathered: MemoryEntry[]; readonly done: Promise<void> } | undefined;

  constructor(resources: Resources, isDryRun: boolean) {
    this.#resources = resources;
    this.#isDryRun = isDryRun;
  }

  /** Lists of texts have no places, and so do not ask about them. */
  async open(project: string, hasPlaces: boolean): Promise<void> {
    this.#lasting = await this.#resources.memoryStore();
    this.#claims = this.#lasting && !this.#isDryRun ? new Claims(this.#lasting) : undefined;
    const store = hasPlaces && this.#lasting;
    if (store) this.hasPlaceCorrections = await hasPlaceCorrections(store, project).catch(blame(store));
  }

  /** Everything known of each phrase, by its hash. */
  async recall(hashes: readonly string[]): Promise<Map<string, MemoryMatch[]>> {
    const distinct = [...new Set(hashes)];
    const from = async (store: Store | undefined): Promise<Map<string, MemoryMatch[]>> =>
      store ? recall(store, distinct).catch(blame(store)) : new Map();
    const known = await from(this.#lasting);
    for (const [hash, matches] of await from(await this.#temporary))
      known.set(hash, matches.concat(known.get(hash) ?? []));
    return known;
  }

  /** For each phrase, the most similar ones that were translated before this job first asked. */
  async fuzzyMatches(phrases: readonly Content[], project: string, pair: LanguagePair): Promise<MemoryEntry[][]> {
    const store = this.#lasting;
    if (!store) return [];
    const matcher = cached(this.#matchers, pair, () => new FuzzyMatcher(store, project, pair));
    return matcher.find(phrases).catch(blame(store));
  }

  /**
   * Stores translations, and enters what they cost in the ledger. In the lasting store, that is one transaction. The
   * requests that end in one turn of the event loop share it, since each commit rewrites much of the same index.
   */
  remember(entries: readonly MemoryEntry[], bill: Bill): Promise<void> {
    if (entries.length === 0 && !this.#nextCommit) return this.#commit(entries, bill);
    if (!this.#nextCommit) {
      const gathered: MemoryEntry[] = [];
      const done = nextTurn().then(() => {
        this.#nextCommit = undefined;
        return this.#commit(gathered, bill);
      });
      this.#nextCommit = { gathered, done };
    }
    for (const entry of entries) this.#nextCommit.gathered.push(entry);
    return this.#nextCommit.done;
  }

  async #commit(entries: readonly MemoryEntry[], bill: Bill): Promise<void> {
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
