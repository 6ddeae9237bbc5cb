import { cached, sum } from '../core/collections.ts';
import { type Batch, type Entry, fillOf, loadOf, ordersOf } from './batch.ts';
import type { Capacity } from './capacity.ts';
import type { Order } from './order.ts';
import { planRequests } from './plan/planner.ts';
import type { Limits } from './plan/types.ts';

const FULL_ENOUGH = 0.99;
const MOST_KEPT_BACK = 32;

/** The orders that wait to be planned into requests. */
export class Pool {
  #entries = new Map<string, Entry>();
  readonly #capacity: Capacity;

  constructor(capacity: Capacity) {
    this.#capacity = capacity;
  }

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  find(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  add(entry: Entry, target: string, order: Order): void {
    const { orders } = this.#entries.get(entry.key) ?? this.#enter(entry);
    const twin = orders.get(target);
    if (twin) twin.share(order);
    else orders.set(target, order);
  }

  putBack({ entries, targets }: Batch): void {
    for (const entry of entries) {
      for (const target of targets) this.add(entry, target, entry.orders.get(target) as Order);
    }
  }

  /** Empties the pool, one batch for each text, with no regard to limits. */
  clear(): Batch[] {
    const entries = [...this.#entries.values()];
    this.#entries = new Map();
    return entries.map((entry) => ({ entries: [entry], targets: [...entry.orders.keys()] }));
  }

  /** Packs the pool into the fewest requests. While `moreToCome`, the emptiest stay behind to be filled up. */
  plan(moreToCome: boolean): Batch[] {
    const bySource = new Map<string | undefined, Entry[]>();
    for (const entry of this.#entries.values()) cached(bySource, entry.source, () => []).push(entry);
    const total = sum(this.#entries.values(), (entry) => entry.measure(entry.needsMarkup).size * entry.orders.size);
    this.#entries = new Map();

    const limits = this.#capacity.packing(total);
    const batches = [...bySource.values()].flatMap((entries) => packMixed(entries, limits));
    return moreToCome ? this.#keepBackEmptiest(batches, limits) : batches;
  }

  /** As a copy, since the batches that it came from may still hold its other orders. */
  #enter(entry: Entry): Entry {
    const copy = { ...entry, orders: new Map<string, Order>() };
    this.#entries.set(entry.key, copy);
    return copy;
  }

  #keepBackEmptiest(batches: Batch[], limits: Limits): Batch[] {
    const emptiest = batches
      .map((batch) => ({ batch, fill: fillOf(loadOf(batch), limits) }))
      .filter(({ batch, fill }) => fill < FULL_ENOUGH && !ordersOf(batch).some((order) => order.keptBack))
      .sort((a, b) => a.fill - b.fill)
      .slice(0, MOST_KEPT_BACK)
      .map(({ batch }) => batch);
    for (const batch of emptiest) {
      for (const order of ordersOf(batch)) order.keptBack = true;
      this.putBack(batch);
    }
    return batches.filter((batch) => !emptiest.includes(batch));
  }
}

/** Plain texts must be escaped to travel with marked-up ones, so they do only where that saves a request. */
function packMixed(entries: readonly Entry[], limits: Limits): Batch[] {
  const marked = entries.filter((entry) => entry.needsMarkup);
  const plain = entries.filter((entry) => !entry.needsMarkup);
  const apart = [...pack(marked, true, limits), ...pack(plain, false, limits)];
  if (marked.length === 0 || plain.length === 0) return apart;
  // Packing them together is not worth trying where their size alone rules out a request fewer.
  const room = (entry: Entry): number => Math.min(entry.measure(true).size, limits.maxCharacters) * entry.orders.size;
  if (sum(entries, room) > (apart.length - 1) * limits.maxCharacters) return apart;
  const together = pack(entries, true, limits);
  return together.length < apart.length ? together : apart;
}

function pack(entries: readonly Entry[], markup: boolean, limits: Limits): Batch[] {
  const fitting: Entry[] = [];
  const alone: Batch[] = [];
  for (const entry of entries) {
    const { size, bytes = 0 } = entry.measure(markup);
    if (size <= limits.maxCharacters && bytes <= (limits.maxBytes ?? bytes)) fitting.push(entry);
    else for (const target of entry.orders.keys()) alone.push({ entries: [entry], targets: [target] });
  }
  if (fitting.length === 0) return alone;
  const items = fitting.map((entry) => ({ ...entry.measure(markup), languages: [...entry.orders.keys()] }));
  const packed = planRequests(items, limits).requests.map(({ items: indexes, languages }) => ({
    entries: indexes.map((index) => fitting[index] as Entry),
    targets: languages,
  }));
  return [...packed, ...alone];
}
