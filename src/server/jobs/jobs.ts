import { sleep } from '../../core/async.ts';
import { mergeForgottenJobs } from '../../store/ledger.ts';
import { deleteFilesStoredBefore } from '../../store/stored-files.ts';
import { exclusively, transaction } from '../../store/transaction.ts';
import { resolveInputs } from './inputs.ts';
import type { TaskQueue } from './queue/queue.ts';
import { insertFiles } from './records/files.ts';
import {
  type Batch,
  busyDestinations,
  deleteJobsEndedBefore,
  insertJob,
  type JobOrigin,
  jobById,
  jobLock,
  listJobs,
  markCancelling,
  type Operation,
} from './records/jobs.ts';
import { advance } from './records/tasks.ts';
import type { BatchInput, BatchSpec } from './spec.ts';
import { invalid, StatusError } from './status.ts';
import { surveyTasks } from './tasks/divide.ts';
import type { ThreadServices } from './thread-services.ts';

const WAIT_POLL_MS = 200;
const DAY_MS = 86_400_000;

/** Starts, finds and stops batches. It does not check who is asking. */
export class Jobs {
  readonly #services: ThreadServices;
  readonly #queue: TaskQueue;

  constructor(services: ThreadServices, queue: TaskQueue) {
    this.#services = services;
    this.#queue = queue;
  }

  /** Once this resolves, the batch is in the store, and ends whatever becomes of this process. */
  async submit(origin: JobOrigin, spec: BatchSpec, inputs: readonly BatchInput[]): Promise<Batch> {
    const { store, buckets, limits } = this.#services;
    for await (const _ of buckets.list(spec.destination)) {
      throw invalid(`${spec.destination}: the destination is not empty. Choose a new folder.`);
    }
    const files = await resolveInputs(buckets, limits, spec, inputs);
    const { job, ready } = await exclusively(store, 'destinations', async (db) => {
      if ((await busyDestinations(db)).some((busy) => overlap(busy, spec.destination))) {
        throw invalid(`${spec.destination}: another batch is writing there. Choose a new folder.`);
      }
      const job = await insertJob(db, origin, spec);
      await insertFiles(db, job.id, files);
      return { job, ready: await advance(db, job.id, surveyTasks(files)) };
    });
    await this.#queue.announce(ready);
    return job;
  }

  /** Without a location, it is looked for in all. */
  async get(project: string, name: string, location?: string): Promise<Operation> {
    const [job] = await listJobs(this.#services.store.db, { project, location, name, limit: 1 });
    if (job) return job;
    throw new StatusError('NOT_FOUND', `There is no operation "${name}". It may have been deleted, or have expired.`);
  }

  /** Files that are finished stay. A job that has ended is left as it is. */
  async cancel({ id }: Operation): Promise<void> {
    const ready = await exclusively(this.#services.store, jobLock(id), async (db) => {
      if ((await jobById(db, id))?.state !== 'RUNNING') return [];
      await markCancelling(db, id);
      return advance(db, id);
    });
    await this.#queue.announce(ready);
  }

  /** The job once it has ended, or as it stands after `timeoutMs`. */
  async wait(job: Operation, timeoutMs: number, signal: AbortSignal): Promise<Operation> {
    const until = Date.now() + timeoutMs;
    let current = job;
    while (current.endedAt === undefined && Date.now() < until) {
      await sleep(Math.min(WAIT_POLL_MS, until - Date.now()), signal);
      current = await this.get(job.project, job.name);
    }
    return current;
  }

  /** Forgets the jobs and the stored files that are past the time of retention. */
  async expire(): Promise<void> {
    const { store, limits } = this.#services;
    const time = Date.now() - limits.retentionDays * DAY_MS;
    await deleteFilesStoredBefore(store.db, time);
    if ((await deleteJobsEndedBefore(store.db, time)) > 0) await transaction(store, mergeForgottenJobs);
  }
}

/** Whatever the scheme, since `--buckets` serves both from one folder. */
function overlap(a: string, b: string): boolean {
  const [first, second] = [a.slice(a.indexOf(':')), b.slice(b.indexOf(':'))];
  return first.startsWith(second) || second.startsWith(first);
}
