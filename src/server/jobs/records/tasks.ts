import { randomUUID } from 'node:crypto';
import { inChunks } from '../../../store/rows.ts';
import type { Database } from '../../../store/schema.ts';
import type { Store } from '../../../store/store.ts';
import { exclusively } from '../../../store/transaction.ts';
import type { ReadyTask } from '../queue/queue.ts';
import { type Status, StatusError } from '../status.ts';
import { isStopping, jobById, jobLock } from './jobs.ts';

/**
 * - `survey` counts the characters of some files. The last one divides the batch.
 * - `slice` translates a part of one large file into the memory, and writes nothing.
 * - `deliver` translates whole files and writes their outputs.
 * - `finish` writes the last index and ends the job.
 */
export type Work =
  | { readonly kind: 'survey' | 'deliver'; readonly files: readonly number[] }
  | { readonly kind: 'slice'; readonly file: number; readonly index: number; readonly count: number }
  | { readonly kind: 'finish' };

export interface TaskDraft {
  readonly work: Work;
  readonly rank?: number;
  readonly stage?: string;
  /** It is not ready while its job has a task of this stage. */
  readonly after?: string;
}

/** One run of a task. */
export interface Task {
  readonly id: number;
  readonly job: number;
  readonly rank: number;
  readonly work: Work;
  readonly fence: string;
  /** Earlier runs in a row that ended without a result or any progress. */
  readonly strikes: number;
  readonly lastError?: Status;
}

async function insertTasks(db: Database, job: number, drafts: readonly TaskDraft[]): Promise<void> {
  const rows = drafts.map(({ work, rank = 0, stage, after }) => {
    return { job_id: job, work: JSON.stringify(work), rank, stage: stage ?? null, after: after ?? null };
  });
  await inChunks(rows, (chunk) => db.insertInto('tasks').values(chunk).execute());
}

/** The tasks that wait for no other, running or not, whose ids are above `after`. */
export async function readyTasks(db: Database, job?: number, after = 0): Promise<ReadyTask[]> {
  return db
    .selectFrom('tasks')
    .select(['id', 'job_id as job', 'rank'])
    .where((where) => where.and({ job_id: job }))
    .where('after', 'is', null)
    .where('id', '>', after)
    .orderBy('rank')
    .orderBy('id')
    .execute();
}

/** Whether the job has a task other than its finish. */
export async function hasWorkLeft(db: Database, job: number): Promise<boolean> {
  const row = await db.selectFrom('tasks').select('work').where('job_id', '=', job).limit(1).executeTakeFirst();
  return row !== undefined && (JSON.parse(row.work) as Work).kind !== 'finish';
}

export async function strikesOf(db: Database, id: number): Promise<number | undefined> {
  return (await db.selectFrom('tasks').select('strikes').where('id', '=', id).executeTakeFirst())?.strikes;
}

/** Fences off every earlier run. The strike is counted now, since a run that kills its process cannot count it. */
export async function takeTask(db: Database, id: number): Promise<Task | undefined> {
  const fence = randomUUID();
  const row = await db
    .updateTable('tasks')
    .set((task) => ({ fence, strikes: task('strikes', '+', 1) }))
    .where('id', '=', id)
    .where('after', 'is', null)
    .returningAll()
    .executeTakeFirst();
  if (!row) return undefined;
  const lastError = row.last_error === null ? undefined : JSON.parse(row.last_error);
  return {
    id,
    job: row.job_id,
    rank: row.rank,
    work: JSON.parse(row.work),
    fence,
    strikes: row.strikes - 1,
    lastError,
  };
}

/** Ends a run without a result. One that was only interrupted, and so has no `error`, takes its strike back. */
export async function leaveTask(db: Database, task: Task, error?: Status): Promise<void> {
  const mark = error
    ? { last_error: JSON.stringify({ code: error.code, message: error.message }) }
    : { strikes: task.strikes };
  await db.updateTable('tasks').set(mark).where('id', '=', task.id).where('fence', '=', task.fence).execute();
}

/** Runs `change` under the job's lock, unless another run has taken the task since. */
export function fenced<Result>(store: Store, task: Task, change: (db: Database) => Promise<Result>): Promise<Result> {
  return exclusively(store, jobLock(task.job), async (db) => {
    await checkFence(db, task);
    return change(db);
  });
}

export async function checkFence(db: Database, { id, fence }: Task): Promise<void> {
  const row = await db.selectFrom('tasks').select('fence').where('id', '=', id).executeTakeFirst();
  if (row?.fence !== fence) throw new StatusError('CANCELLED', 'Another worker has taken this task.');
}

/** Returns the mark that stood before. A run that gets further than any before it clears their strikes. */
export async function raiseProgress(db: Database, task: Task, progress: number): Promise<number> {
  const row = await db.selectFrom('tasks').select('progress').where('id', '=', task.id).executeTakeFirstOrThrow();
  if (progress > row.progress) {
    await db.updateTable('tasks').set({ progress, strikes: 1 }).where('id', '=', task.id).execute();
  }
  return row.progress;
}

/** Removes the task and adds what follows from it, all or nothing. Returns the tasks that this made ready. */
export function completeTask(
  store: Store,
  task: Task,
  sequel: (db: Database) => Promise<readonly TaskDraft[]>,
): Promise<ReadyTask[]> {
  return fenced(store, task, async (db) => {
    await db.deleteFrom('tasks').where('id', '=', task.id).execute();
    const drafts = await sequel(db);
    return task.work.kind === 'finish' ? [] : advance(db, task.job, drafts);
  });
}

/** Adds `drafts`, frees the tasks whose stage has ended, and adds the finish when none is left. Hold the job's lock. */
export async function advance(db: Database, job: number, drafts: readonly TaskDraft[] = []): Promise<ReadyTask[]> {
  const tasks = db.selectFrom('tasks').where('job_id', '=', job);
  const newest = await tasks.select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
  await insertTasks(db, job, drafts);
  const record = await jobById(db, job);
  if (record && isStopping(record)) {
    await db.deleteFrom('tasks').where('job_id', '=', job).where('fence', 'is', null).execute();
  }
  if (!(await tasks.select('id').limit(1).executeTakeFirst()))
    await insertTasks(db, job, [{ work: { kind: 'finish' } }]);
  const added = await readyTasks(db, job, newest?.id);
  const freed = await db
    .updateTable('tasks')
    .set({ after: null })
    .where('job_id', '=', job)
    .where('after', 'is not', null)
    .where('after', 'not in', tasks.select('stage').where('stage', 'is not', null))
    .returning(['id', 'job_id as job', 'rank'])
    .execute();
  return [...added, ...freed];
}
