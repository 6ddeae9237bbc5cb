import { cached, sum } from '../core/collections.ts';
import type { Capacity } from './capacity.ts';
import { type Cell, cellsOf, fillOf, loadOf, type PackedRequest, type Row } from './packed-request.ts';
import { planRequests } from './plan/planner.ts';
import type { Limits } from './plan/types.ts';

const FULL_ENOUGH = 0.99;
const MOST_KEPT_BACK = 32;

/** The texts that wait to be planned into requests. */
export class Pool {
  #rows = new Map<string, Row>();
  readonly #capacity: Capacity;

  constructor(capacity: Capacity) {
    this.#capacity = capacity;
  }

  find(key: string): Row | undefined {
    return this.#rows.get(key);
  }

  add(row: Row, target: string, cell: Cell): void {
    const { cells } = this.#rows.get(row.key) ?? this.#enter(row);
    const duplicate = cells.get(target);
    if (duplicate) duplicate.submissions.push(...cell.submissions.splice(0));
    else cells.set(target, cell);
  }

  putBack({ rows, targets }: PackedRequest): void {
    for (const row of rows) {
      for (const target of targets) this.add(row, target, row.cells.get(target) as Cell);
    }
  }

  /** Empties the pool, one request for each text, with no regard to limits. */
  clear(): PackedRequest[] {
    const rows = [...this.#rows.values()];
    this.#rows = new Map();
    return rows.map((row) => ({ rows: [row], targets: [...row.cells.keys()] }));
  }

  /** Packs the pool into the fewest requests. While `moreToCome`, the emptiest stay behind to be filled up. */
  plan(moreToCome: boolean): PackedRequest[] {
    if (this.#rows.size === 0) return [];
    const bySource = new Map<string | undefined, Row[]>();
    for (const row of this.#rows.values()) cached(bySource, row.source, () => []).push(row);
    const total = sum(this.#rows.values(), (row) => row.measure(row.needsMarkup).size * row.cells.size);
    this.#rows = new Map();

    const limits = this.#capacity.packing(total);
    const requests = [...bySource.values()].flatMap((rows) => packMixed(rows, limits));
    return moreToCome ? this.#keepBackEmptiest(requests, limits) : requests;
  }

  /** As a copy, since the requests that it came from may still hold its other cells. */
  #enter(row: Row): Row {
    const copy = { ...row, cells: new Map<string, Cell>() };
    this.#rows.set(row.key, copy);
    return copy;
  }

  #keepBackEmptiest(requests: PackedRequest[], limits: Limits): PackedRequest[] {
    const emptiest = requests
      .map((request) => ({ request, fill: fillOf(loadOf(request), limits) }))
      .filter(({ request, fill }) => fill < FULL_ENOUGH && !cellsOf(request).some((cell) => cell.keptBack))
      .sort((a, b) => a.fill - b.fill)
      .slice(0, MOST_KEPT_BACK)
      .map(({ request }) => request);
    for (const request of emptiest) {
      for (const cell of cellsOf(request)) cell.keptBack = true;
      this.putBack(request);
    }
    return requests.filter((request) => !emptiest.includes(request));
  }
}

/** Plain texts must be escaped to travel with marked-up ones, so they do only where that saves a request. */
function packMixed(rows: readonly Row[], limits: Limits): PackedRequest[] {
  const marked = rows.filter((row) => row.needsMarkup);
  const plain = rows.filter((row) => !row.needsMarkup);
  const apart = [...pack(marked, true, limits), ...pack(plain, false, limits)];
  if (marked.length === 0 || plain.length === 0) return apart;
  // Packing them together is not worth trying where their size alone rules out a request fewer.
  const room = (row: Row): number => Math.min(row.measure(true).size, limits.maxCharacters) * row.cells.size;
  if (sum(rows, room) > (apart.length - 1) * limits.maxCharacters) return apart;
  const together = pack(rows, true, limits);
  return together.length < apart.length ? together : apart;
}

function pack(rows: readonly Row[], markup: boolean, limits: Limits): PackedRequest[] {
  const fitting: Row[] = [];
  const alone: PackedRequest[] = [];
  for (const row of rows) {
    const { size, bytes = 0 } = row.measure(markup);
    if (size <= limits.maxCharacters && bytes <= (limits.maxBytes ?? bytes)) fitting.push(row);
    else for (const target of row.cells.keys()) alone.push({ rows: [row], targets: [target] });
  }
  if (fitting.length === 0) return alone;
  const items = fitting.map((row) => ({ ...row.measure(markup), languages: [...row.cells.keys()] }));
  const packed = planRequests(items, limits).requests.map(({ items: indexes, languages }) => ({
    rows: indexes.map((index) => fitting[index] as Row),
    targets: languages,
  }));
  return [...packed, ...alone];
}
