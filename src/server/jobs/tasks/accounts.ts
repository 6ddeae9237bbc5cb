// What is reckoned once a batch has ended. What it bought is in the ledger already.
import { cached, sum } from '../../../core/collections.ts';
import { findKey } from '../../../store/keys.ts';
import { addToLedger, entriesOf, type LedgerEntry, PendingEntries } from '../../../store/ledger.ts';
import type { Database } from '../../../store/schema.ts';
import { refundKey } from '../key-quota.ts';
import type { Operation } from '../records/jobs.ts';
import type { JobOutput } from '../records/outputs.ts';

/** It can be repeated after a retry. Call it under the job's lock. */
export async function closeAccounts(db: Database, job: Operation, outputs: readonly JobOutput[]): Promise<void> {
  const entries = await entriesOf(db, job.name);
  await enterSavings(db, job, outputs, entries);
  const translated = Math.max(
    sum(outputs, ({ translated }) => translated),
    sum(entries, ({ bought }) => bought),
  );
  await refundUnused(db, job, translated);
}

/**
 * A batch meets its own purchases in the translation memory after a crash, in a second pass and when it joins its
 * slices. So its saving is not what it found there, but what it delivered beyond what it bought.
 */
async function enterSavings(
  db: Database,
  { project, name }: Operation,
  outputs: readonly JobOutput[],
  entries: readonly LedgerEntry[],
): Promise<void> {
  const totals = new Map<string, { provider: string; language: string; unpaid: number; entered: number }>();
  const totalOf = (provider: string, language: string) =>
    cached(totals, `${provider} ${language}`, () => ({ provider, language, unpaid: 0, entered: 0 }));
  for (const { language, result } of outputs) {
    for (const [provider, characters] of Object.entries(result?.origins ?? {})) {
      totalOf(provider, language).unpaid += characters;
    }
  }
  for (const { provider, language, bought, reused } of entries) {
    totalOf(provider, language).unpaid -= bought;
    totalOf(provider, language).entered += reused;
  }

  const pending = new PendingEntries();
  for (const { provider, language, unpaid, entered } of totals.values()) {
    if (unpaid > entered) pending.add({ project, job: name, provider, language }, { reused: unpaid - entered });
  }
  const failed = sum(outputs, ({ failed }) => failed) - sum(entries, ({ failed }) => failed);
  if (failed > 0) pending.add({ project, job: name, provider: '', language: '' }, { failed });
  await pending.flush((all) => addToLedger(db, all));
}

/** Gives the key back what the batch reserved and did not translate, the latest reservation first. */
async function refundUnused(db: Database, { id, keyId }: Operation, translated: number): Promise<void> {
  const key = keyId && (await findKey(db, 'id', keyId));
  if (!key) return;
  const charges = await db
    .selectFrom('job_charges')
    .select(({ fn }) => ['charged_at', fn.sum<number>('characters').as('characters')])
    .where('job_id', '=', id)
    .groupBy('charged_at')
    .orderBy('charged_at', 'desc')
    .execute();
  let unused = sum(charges, ({ characters }) => Number(characters)) - translated;
  for (const { charged_at, characters } of charges) {
    const refund = Math.floor(Math.min(unused, Number(characters)));
    if (refund <= 0) continue;
    await refundKey(db, key, refund, charged_at);
    await db.insertInto('job_charges').values({ job_id: id, charged_at, characters: -refund }).execute();
    unused -= refund;
  }
}
