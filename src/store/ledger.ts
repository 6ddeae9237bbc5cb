// The one record of spending. Usage, the metrics and a job's figures are all sums of its rows.
import { type RawBuilder, sql } from 'kysely';
import { cached } from '../core/collections.ts';
import { inChunks } from './rows.ts';
import type { Database } from './schema.ts';

/** The project of the command, and of the server's callers who name none. */
export const DEFAULT_PROJECT = 'default';

export interface LedgerKey {
  readonly project: string;
  readonly provider: string;
  readonly language: string;
  /** The name of a server's batch. Empty for all other work. */
  readonly job: string;
}

/** A request is shared equally among its languages, so any of these can hold a fraction. */
export interface Amounts {
  /** Those that were billed, with a usable answer or without. */
  requests: number;
  /** Requests that met an outage, and that were throttled. */
  retries: number;
  throttled: number;
  /** The time that the billed requests took. */
  milliseconds: number;
  /** As the provider bills them. */
  characters: number;
  input_tokens: number;
  output_tokens: number;
  /** In US dollars. It leaves out the `unpriced` requests, whose price is unknown. */
  cost: number;
  unpriced: number;
  /** The source's code points, by what became of them. */
  bought: number;
  reused: number;
  failed: number;
}

export type LedgerEntry = LedgerKey & { readonly day: string } & Amounts;

/** One day's figures for one provider and language. */
export interface UsageRow
  extends Pick<LedgerEntry, 'day' | 'provider' | 'language' | 'characters' | 'reused' | 'throttled'> {
  /** Null if a price is unknown. */
  readonly cost: number | null;
}

const KEY = ['project', 'day', 'provider', 'language', 'job'] as const;
const NOTHING: Readonly<Amounts> = {
  requests: 0,
  retries: 0,
  throttled: 0,
  milliseconds: 0,
  characters: 0,
  input_tokens: 0,
  output_tokens: 0,
  cost: 0,
  unpriced: 0,
  bought: 0,
  reused: 0,
  failed: 0,
};
const MEASURES = Object.keys(NOTHING) as (keyof Amounts)[];
const SUMS = MEASURES.map((name) => sumOf(name).as(name));
const ADDITIONS = Object.fromEntries(MEASURES.map((name) => [name, sql.raw(`ledger.${name} + excluded.${name}`)]));

/** In UTC, as `2030-01-31`. */
export function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

/** Amounts that wait to be written, summed by their row. */
export class PendingEntries {
  readonly #entries = new Map<string, LedgerEntry>();

  /** Adds one of so many equal `shares` of the amounts. */
  add(key: LedgerKey, amounts: Partial<Amounts>, shares = 1, day = dayOf(Date.now())): void {
    const name = JSON.stringify([key.project, day, key.provider, key.language, key.job]);
    const entry = cached(this.#entries, name, () => ({ ...key, day, ...NOTHING }));
    for (const measure of MEASURES) entry[measure] += (amounts[measure] ?? 0) / shares;
  }

  /** Hands all entries to `write`, and keeps them if it fails. */
  async flush(write: (entries: readonly LedgerEntry[]) => Promise<void>): Promise<void> {
    // PostgreSQL deadlocks two writers that take the same rows in different orders.
    const entries = [...this.#entries.keys()].sort().map((name) => this.#entries.get(name) as LedgerEntry);
    this.#entries.clear();
    try {
      await write(entries);
    } catch (error) {
      for (const entry of entries) this.add(entry, entry, 1, entry.day);
      throw error;
    }
  }
}

/** Adds each entry to the row with its key. */
export function addToLedger(db: Database, entries: readonly LedgerEntry[]): Promise<void> {
  return inChunks(entries, (chunk) =>
    db
      .insertInto('ledger')
      .values(chunk)
      .onConflict((conflict) => conflict.columns(KEY).doUpdateSet(ADDITIONS))
      .execute(),
  );
}

export async function usageSince(db: Database, project: string, day: string): Promise<UsageRow[]> {
  const rows = await db
    .selectFrom('ledger')
    .select(['day', 'provider', 'language', ...SUMS])
    .where('project', '=', project)
    .where('day', '>=', day)
    .where('provider', '!=', '')
    .groupBy(['day', 'provider', 'language'])
    .orderBy('day')
    .execute();
  return rows.map(({ day, provider, language, characters, reused, throttled, ...rest }) => {
    return { day, provider, language, characters, reused, cost: costOf(rest), throttled };
  });
}

/** The sums of all rows that match. What failed has no provider. */
export function totalsByProvider(
  db: Database,
  { project, job, since = '' }: { project?: string; job?: string; since?: string } = {},
): Promise<(Amounts & { provider: string })[]> {
  return db
    .selectFrom('ledger')
    .select(['provider', ...SUMS])
    .where((where) => where.and({ project, job }))
    .where('day', '>=', since)
    .groupBy('provider')
    .orderBy('provider')
    .execute();
}

/** What one of a server's batches has been billed, and what it did not have to buy. */
export async function spendingOf(db: Database, job: string): Promise<Pick<UsageRow, 'characters' | 'cost' | 'reused'>> {
  const total = await db.selectFrom('ledger').select(SUMS).where('job', '=', job).executeTakeFirstOrThrow();
  return { characters: Math.round(total.characters), cost: costOf(total), reused: total.reused };
}

export function entriesOf(db: Database, job: string): Promise<LedgerEntry[]> {
  return db.selectFrom('ledger').selectAll().where('job', '=', job).execute();
}

/** Adds the rows of batches that are forgotten to those of other work. Call it in a transaction. */
export async function mergeForgottenJobs(db: Database): Promise<void> {
  const forgotten = await db
    .deleteFrom('ledger')
    .where('job', '>', '')
    .where('job', 'not in', db.selectFrom('jobs').select('name'))
    .returningAll()
    .execute();
  const merged = new PendingEntries();
  for (const entry of forgotten) merged.add({ ...entry, job: '' }, entry, 1, entry.day);
  await merged.flush((entries) => addToLedger(db, entries));
}

function sumOf(measure: keyof Amounts): RawBuilder<number> {
  return sql<number>`coalesce(sum(${sql.ref(measure)}), 0)`;
}

function costOf({ cost, unpriced }: Pick<Amounts, 'cost' | 'unpriced'>): number | null {
  return unpriced > 0 ? null : cost;
}
