import type { Delay } from '../../../engine/types.ts';
import { StorageError } from '../../../files/storage-error.ts';
import type { Database } from '../../../store/schema.ts';
import type { ReadyTask } from '../queue/queue.ts';
import { saveDelay } from '../records/delays.ts';
import { isBatch, isStopping, jobById, markFailing } from '../records/jobs.ts';
import { checkFence, completeTask, fenced, type Task, type TaskDraft } from '../records/tasks.ts';
import { type Status, StatusError, statusOf } from '../status.ts';
import { type WorkerContext, workerCall } from '../threads/worker-call.ts';
import type { TaskContext } from './context.ts';
import { deliver } from './deliver.ts';
import { isTransient } from './faults.ts';
import { conclude, tidyDestination } from './finish.ts';
import { withPulse } from './pulse.ts';
import { translateSlice } from './slice.ts';
import { afterSurvey, survey } from './survey.ts';

/** From this many fruitless runs on, a task is split into its files, and runs alone. */
export const SUSPECT_STRIKES = 2;
const LAST_STRIKE = 5;
/** After this long without a look at the store, the process may have been paused, and have lost its task. */
const UNWATCHED_MS = 1000;

const STOPPED = new StatusError('CANCELLED', 'The job is stopping.');

type Sequel = (db: Database) => Promise<readonly TaskDraft[]>;
const NOTHING: Sequel = async () => [];

/** Runs one task to its end, and returns the tasks that this made ready. */
export const runTask = workerCall(
  import.meta.url,
  'runTask',
  async (task: Task, context: WorkerContext): Promise<ReadyTask[]> => {
    const { store } = context;
    const job = await jobById(store.db, task.job);
    if (!job || !isBatch(job)) return [];
    const stoppable = task.work.kind !== 'finish';
    if (stoppable && isStopping(job)) return completeTask(store, task, NOTHING);

    const stop = new AbortController();
    const signal = AbortSignal.any([context.signal, stop.signal]);
    let watchedAt = performance.now();
    let delay: Delay | undefined;
    /** Null at first, since an earlier run may have left one. */
    let savedDelay: Delay | undefined | null = null;
    const reportDelay = (current: Delay | undefined): void => {
      delay = current;
    };
    async function watch(): Promise<void> {
      const startedAt = performance.now();
      const now = await jobById(store.db, task.job);
      if (stoppable && (!now || isStopping(now))) stop.abort(STOPPED);
      await checkFence(store.db, task).catch((error: unknown) => error instanceof StatusError && stop.abort(error));
      watchedAt = startedAt;
      if (delay === savedDelay || signal.aborted) return;
      savedDelay = delay;
      await fenced(store, task, (db) => saveDelay(db, task.id, delay));
    }
    async function confirm(): Promise<void> {
      if (performance.now() - watchedAt > UNWATCHED_MS) await watch();
      signal.throwIfAborted();
    }

    const sequel = await withPulse(watch, () => perform({ ...context, job, task, signal, confirm, reportDelay })).catch(
      (error: unknown) => {
        if (stop.signal.reason === STOPPED) return NOTHING;
        if (!(error instanceof StorageError) || (isTransient(error) && task.strikes < LAST_STRIKE)) throw error;
        return failJob(task, statusOf(error));
      },
    );
    return completeTask(store, task, sequel);
  },
);

/** Has a thread load this module, and with it all that a task needs. */
export const loadTasks = workerCall(import.meta.url, 'loadTasks', async () => {});

async function perform(context: TaskContext): Promise<Sequel> {
  const { task } = context;
  const { work, strikes, rank } = task;
  if ('files' in work && work.files.length > 1 && strikes >= SUSPECT_STRIKES) {
    return async () => work.files.map((file) => ({ work: { kind: work.kind, files: [file] }, rank }));
  }
  const problem = strikes >= LAST_STRIKE ? reasonToGiveUp(task) : undefined;
  // Not even its errors could be written.
  if (problem && strikes > LAST_STRIKE) return failJob(task, { code: 'INTERNAL', message: problem });
  switch (work.kind) {
    case 'survey':
      await survey(context, work.files, problem);
      return (db) => afterSurvey(context, db);
    case 'slice':
      if (!problem) await translateSlice(context, work);
      return NOTHING;
    case 'deliver':
      await deliver(context, work.files, problem);
      return NOTHING;
    case 'finish':
      await tidyDestination(context);
      return (db) => conclude(db, task.job).then(() => []);
  }
}

function reasonToGiveUp({ lastError }: Task): string {
  return lastError?.message ?? `Its worker died ${LAST_STRIKE} times. Split the file, or give the worker more memory.`;
}

function failJob(task: Task, status: Status): Sequel {
  return async (db) => {
    await markFailing(db, task.job, status);
    if (task.work.kind === 'finish') await conclude(db, task.job);
    return [];
  };
}
