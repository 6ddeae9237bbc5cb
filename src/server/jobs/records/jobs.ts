import { randomBytes } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { Scope } from '../../../store/rows.ts';
import type { Database, Schema } from '../../../store/schema.ts';
import type { BatchSpec, InstantSpec } from '../spec.ts';
import type { Status } from '../status.ts';

export type JobState = 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLING' | 'CANCELLED';

export interface JobOrigin extends Scope {
  /** The version of Google's API whose types describe the job. */
  readonly api: 'v3' | 'v3beta1';
  /** The stored key whose quotas the job counts against. */
  readonly keyId?: string;
  /** The id of the batch that this one retries. */
  readonly retryOf?: number;
}

export interface Operation<Spec = BatchSpec | InstantSpec> extends JobOrigin {
  readonly id: number;
  /** The last part of its operation's name. */
  readonly name: string;
  readonly spec: Spec;
  readonly state: JobState;
  readonly error?: Status;
  readonly createdAt: number;
  readonly endedAt?: number;
}

export type Batch = Operation<BatchSpec>;

export function isBatch(job: Operation): job is Batch {
  return job.spec.kind !== 'instant';
}

/** Whatever changes a job's tasks or settles its outputs holds this lock. */
export function jobLock(job: number): string {
  return `job:${job}`;
}

export async function insertJob<Spec extends Operation['spec']>(
  db: Database,
  origin: JobOrigin,
  spec: Spec,
): Promise<Operation<Spec>> {
  const { project, location, api, keyId, retryOf } = origin;
  const now = Date.now();
  const name = `${new Date(now).toISOString().slice(0, 10).replaceAll('-', '')}-${randomBytes(12).toString('hex')}`;
  const course =
    spec.kind === 'instant'
      ? { state: 'SUCCEEDED', ended_at: now }
      : { state: 'RUNNING', destination: spec.destination, retry_of: retryOf };
  const row = await db
    .insertInto('jobs')
    .values({ name, project, location, api, key_id: keyId, spec: JSON.stringify(spec), created_at: now, ...course })
    .returningAll()
    .executeTakeFirstOrThrow();
  return { ...jobOf(row), spec };
}

export async function jobById(db: Database, id: number): Promise<Operation | undefined> {
  const row = await db.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirst();
  return row && jobOf(row);
}

interface JobQuery {
  readonly project: string;
  /** Default: all. */
  readonly location?: string;
  readonly name?: string;
  readonly done?: boolean;
  readonly batchesOnly?: boolean;
  readonly withoutRetries?: boolean;
  /** The id of the last job of the page before. */
  readonly before?: number;
  readonly limit: number;
}

/** Newest first, without those that were deleted. */
export async function listJobs(db: Database, query: JobQuery): Promise<Operation[]> {
  const { project, location, name, done, batchesOnly, withoutRetries, before, limit } = query;
  let select = db
    .selectFrom('jobs')
    .selectAll()
    .where((where) => where.and({ project, location, name, hidden: 0 }));
  if (done !== undefined) select = select.where('ended_at', done ? 'is not' : 'is', null);
  if (batchesOnly) select = select.where('destination', 'is not', null);
  if (withoutRetries) select = select.where('retry_of', 'is', null);
  if (before) select = select.where('id', '<', before);
  return (await select.orderBy('id', 'desc').limit(limit).execute()).map(jobOf);
}

/** Oldest first. */
export async function listRetries(db: Database, batch: number): Promise<Batch[]> {
  const rows = await db.selectFrom('jobs').selectAll().where('retry_of', '=', batch).orderBy('id').execute();
  return rows.map(jobOf).filter(isBatch);
}

/** Where the batches that have not ended write. */
export async function busyDestinations(db: Database): Promise<string[]> {
  const rows = await db.selectFrom('jobs').select('destination').where('ended_at', 'is', null).execute();
  return rows.flatMap(({ destination }) => destination ?? []);
}

export async function markCancelling(db: Database, id: number): Promise<void> {
  await db
    .updateTable('jobs')
    .set({ state: 'CANCELLING' })
    .where('id', '=', id)
    .where('state', '=', 'RUNNING')
    .execute();
}

/** Records why the job cannot go on. The first reason stands. */
export async function markFailing(db: Database, id: number, error: Status): Promise<void> {
  const outcome = outcomeOf(error);
  await db.updateTable('jobs').set({ outcome }).where('id', '=', id).where('outcome', 'is', null).execute();
}

export async function endJob(db: Database, id: number, state: JobState, error?: Status): Promise<void> {
  const outcome = error ? outcomeOf(error) : null;
  await db.updateTable('jobs').set({ state, outcome, ended_at: Date.now() }).where('id', '=', id).execute();
}

/** It is being cancelled, or has met a fault that ends it. */
export function isStopping(job: Operation): boolean {
  return job.state !== 'RUNNING' || job.error !== undefined;
}

export async function hideJob(db: Database, id: number): Promise<void> {
  await db.updateTable('jobs').set({ hidden: 1 }).where('id', '=', id).execute();
}

/** Removes their records. What they wrote to buckets stays. */
export async function deleteJobsEndedBefore(db: Database, time: number): Promise<number> {
  const { numDeletedRows } = await db.deleteFrom('jobs').where('ended_at', '<', time).executeTakeFirstOrThrow();
  return Number(numDeletedRows);
}

function outcomeOf({ code, diagnosticCode, message }: Status): string {
  return JSON.stringify({ code, diagnosticCode, message });
}

function jobOf(row: Selectable<Schema['jobs']>): Operation {
  return {
    id: row.id,
    name: row.name,
    project: row.project,
    location: row.location,
    api: row.api as Operation['api'],
    keyId: row.key_id ?? undefined,
    retryOf: row.retry_of ?? undefined,
    spec: JSON.parse(row.spec),
    state: row.state as JobState,
    error: row.outcome === null ? undefined : JSON.parse(row.outcome),
    createdAt: row.created_at,
    endedAt: row.ended_at ?? undefined,
  };
}
