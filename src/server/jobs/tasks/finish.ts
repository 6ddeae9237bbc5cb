import { parseUri } from '../../../buckets/uri.ts';
import type { Database } from '../../../store/schema.ts';
import { COLUMNS, outputUri } from '../output-names.ts';
import { listFiles } from '../records/files.ts';
import { type Batch, endJob, jobById } from '../records/jobs.ts';
import { listOutputs } from '../records/outputs.ts';
import { hasWorkLeft } from '../records/tasks.ts';
import { closeAccounts } from './accounts.ts';
import type { TaskContext } from './context.ts';
import { IndexFile } from './index-file.ts';

/** Leaves the destination holding just what the index lists. */
export async function tidyDestination(context: TaskContext): Promise<void> {
  const { store, buckets, job } = context;
  const { destination, targets } = job.spec;
  const indexed = await indexedFiles(context);
  const ours = new Set(
    (await listFiles(store.db, job.id)).flatMap(({ names }) =>
      targets.flatMap(({ code }) => COLUMNS.map((column) => outputUri(destination, names[column], code))),
    ),
  );
  // A crash in the midst of publishing a file can leave some of its outputs without a row.
  for await (const { name } of buckets.list(destination)) {
    if (ours.has(name) && !indexed.has(name)) await buckets.delete(name);
  }
  await new IndexFile(context).complete();
}

/** For a worker that published files after it had lost its task. While other tasks remain, the finish will tidy up. */
export async function withdrawLate(context: TaskContext, uris: readonly string[]): Promise<void> {
  const { store, buckets, job } = context;
  if (uris.length === 0 || (await hasWorkLeft(store.db, job.id))) return;
  const indexed = await indexedFiles(context);
  for (const uri of uris) if (!indexed.has(uri)) await buckets.delete(uri);
}

async function indexedFiles({ store, job }: TaskContext): Promise<Set<string>> {
  return new Set((await listOutputs(store.db, job.id)).flatMap(({ result }) => Object.values(result?.files ?? {})));
}

/** As Google defines it, a batch has succeeded if any of it has. */
export async function conclude(db: Database, id: number): Promise<void> {
  const job = (await jobById(db, id)) as Batch;
  const { state, error, spec } = job;
  // No one can open the index of a batch whose files are kept in the store.
  const hasIndex = parseUri(spec.destination).scheme !== 'store';
  // What was translated and never delivered no longer counts.
  await db
    .updateTable('job_outputs')
    .set((row) => ({ abandoned: row.ref('translated'), translated: 0 }))
    .where('job_id', '=', id)
    .where('sequence', 'is', null)
    .execute();
  const outputs = await listOutputs(db, id);
  await closeAccounts(db, job, outputs);
  if (state === 'CANCELLING') {
    return endJob(db, id, 'CANCELLED', {
      code: 'CANCELLED',
      message: `The batch was cancelled.${hasIndex ? ' index.csv lists the files that were finished.' : ''}`,
    });
  }
  if (error) return endJob(db, id, 'FAILED', error);
  if (outputs.some(({ delivered }) => delivered)) return endJob(db, id, 'SUCCEEDED');
  const reason = outputs[0]?.result?.failures[0]?.reason ?? '';
  const message = `No file was translated${hasIndex ? ', and index.csv lists the errors. The first' : ''}: ${reason}`;
  return endJob(db, id, 'FAILED', { code: 'FAILED_PRECONDITION', message });
}
