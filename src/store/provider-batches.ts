// What has been handed to a provider's batch API, recorded so that it is never paid for twice.
import { chunks } from '../core/collections.ts';
import type { Store } from './store.ts';
import { transaction } from './transaction.ts';

const ROWS_A_STATEMENT = 500;
/** No service keeps a batch's results for longer. */
const RETENTION_MS = 45 * 86_400_000;

export interface ProviderBatch {
  readonly label: string;
  readonly account: string;
  /** Undefined until the service has confirmed it. */
  readonly serviceId: string | undefined;
  /** JSON. */
  readonly requests: string;
  readonly createdAt: number;
}

/** A submitted text has the label of the batch that it waits in, or else its result, as JSON. */
export interface SubmittedText {
  readonly batch: string | null;
  readonly result: string | null;
}

/** Records a batch and its texts, before the service hears of it. */
export function recordBatch(
  store: Store,
  batch: Omit<ProviderBatch, 'serviceId'>,
  keys: readonly string[],
): Promise<void> {
  const { label, account, requests, createdAt } = batch;
  return transaction(store, async (db) => {
    for (const table of ['provider_batches', 'provider_batch_texts'] as const) {
      await db
        .deleteFrom(table)
        .where('created_at', '<', createdAt - RETENTION_MS)
        .execute();
    }
    await db.insertInto('provider_batches').values({ label, account, requests, created_at: createdAt }).execute();
    for (const some of chunks(keys.toSorted(), ROWS_A_STATEMENT)) {
      await db
        .insertInto('provider_batch_texts')
        .values(some.map((key) => ({ key, account, batch: label, created_at: createdAt })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  });
}

export async function confirmBatch({ db }: Store, label: string, serviceId: string): Promise<void> {
  await db.updateTable('provider_batches').set({ service_id: serviceId }).where('label', '=', label).execute();
}

/** Undefined once it is closed. */
export async function findBatch({ db }: Store, label: string): Promise<ProviderBatch | undefined> {
  const row = await db.selectFrom('provider_batches').selectAll().where('label', '=', label).executeTakeFirst();
  if (!row) return undefined;
  const { account, requests, service_id: serviceId, created_at: createdAt } = row;
  return { label, account, requests, serviceId: serviceId ?? undefined, createdAt };
}

/** Stores the texts' results by their keys. A text without one is forgotten, and so can be submitted again. */
export async function closeBatch(store: Store, label: string, results: ReadonlyMap<string, string>): Promise<void> {
  const { db } = store;
  // The batch goes last, so that whoever finds it after a crash collects it again.
  for (const some of chunks([...results], ROWS_A_STATEMENT)) {
    await transaction(store, async (writer) => {
      for (const [key, result] of some) {
        const waiting = writer.updateTable('provider_batch_texts').where('key', '=', key).where('batch', '=', label);
        await waiting.set({ result, batch: null }).execute();
      }
    });
  }
  await db.deleteFrom('provider_batch_texts').where('batch', '=', label).execute();
  await db.deleteFrom('provider_batches').where('label', '=', label).execute();
}

export async function findSubmittedTexts({ db }: Store, keys: readonly string[]): Promise<Map<string, SubmittedText>> {
  const found = new Map<string, SubmittedText>();
  for (const some of chunks(keys, ROWS_A_STATEMENT)) {
    const query = db.selectFrom('provider_batch_texts').select(['key', 'batch', 'result']).where('key', 'in', some);
    for (const row of await query.execute()) found.set(row.key, row);
  }
  return found;
}

export async function forgetSubmittedTexts({ db }: Store, keys: readonly string[]): Promise<void> {
  for (const some of chunks(keys, ROWS_A_STATEMENT)) {
    await db.deleteFrom('provider_batch_texts').where('key', 'in', some).execute();
  }
}
