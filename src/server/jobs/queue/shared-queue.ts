import { CompiledQuery, sql } from 'kysely';
import PgBoss from 'pg-boss';
import type { Store } from '../../../store/store.ts';
import { readyTasks } from '../records/tasks.ts';
import { shuttingDown } from '../status.ts';
import { type QueueOptions, RENEWALS_A_LEASE, type ReadyTask, type TaskHandler, type TaskQueue } from './queue.ts';

const SCHEMA = 'wordferry_queue';
const QUEUE = 'tasks';
const POLL_MS = 400;
/** A worker waits this long, for each task that it has, before it takes another. So idle workers come first. */
const COURTESY_MS = 1000;
/** The handler gives a task up, so the queue never does. */
const RETRY_LIMIT = 2 ** 30;

type BossJob = PgBoss.JobWithMetadata<{ task: number }>;

/** The queue of many machines: one pg-boss job for each task, which expires unless its worker keeps renewing it. */
export class SharedQueue implements TaskQueue {
  readonly #store: Store;
  readonly #boss: PgBoss;
  readonly #options: QueueOptions;
  /** Between two looks for expired jobs, and before a job is tried again. */
  readonly #beatSeconds: number;
  readonly #stop = new AbortController();
  readonly #running = new Set<Promise<void>>();
  #worker: { readonly handler: TaskHandler; readonly slots: number } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #taking: Promise<void> | undefined;
  #takenAt = 0;

  static async open(store: Store, options: QueueOptions): Promise<SharedQueue> {
    const queue = new SharedQueue(store, options);
    await queue.#boss.start();
    await queue.#boss.createQueue(QUEUE);
    return queue;
  }

  private constructor(store: Store, options: QueueOptions) {
    this.#store = store;
    this.#options = options;
    this.#beatSeconds = Math.ceil(options.leaseSeconds / RENEWALS_A_LEASE);
    this.#boss = new PgBoss({
      db: { executeSql: (text, values) => store.db.executeQuery(CompiledQuery.raw(text, values)) },
      schema: SCHEMA,
      schedule: false,
      maintenanceIntervalSeconds: this.#beatSeconds,
    });
    this.#boss.on('error', options.onError);
    // pg-boss lets one process at a time do this.
    this.#boss.on('maintenance', () => void this.#announceAll().catch(options.onError));
  }

  async announce(tasks: readonly ReadyTask[]): Promise<void> {
    if (tasks.length === 0) return;
    const jobs = tasks.map(({ id, rank }) => ({
      id: jobIdOf(id),
      name: QUEUE,
      data: { task: id },
      priority: -rank,
      expireInSeconds: this.#options.leaseSeconds,
      retryLimit: RETRY_LIMIT,
      retryDelay: this.#beatSeconds,
    }));
    // The tasks are safe in their table, where the next maintenance finds them.
    await this.#boss.insert(jobs).catch(this.#options.onError);
    this.#poll();
  }

  async work(handler: TaskHandler, slots: number): Promise<void> {
    this.#worker = { handler, slots };
    this.#timer = setInterval(() => this.#poll(), POLL_MS);
    await this.#announceAll();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#stop.abort(shuttingDown());
    await this.#taking;
    await Promise.all(this.#running);
    await this.#boss.stop({ graceful: false });
  }

  async #announceAll(): Promise<void> {
    if (!this.#stop.signal.aborted) await this.announce(await readyTasks(this.#store.db));
  }

  #poll(): void {
    const worker = this.#worker;
    const { size } = this.#running;
    if (!worker || this.#taking || this.#stop.signal.aborted || size >= worker.slots) return;
    if (performance.now() - this.#takenAt < size * COURTESY_MS) return;
    this.#taking = this.#take(worker.handler)
      .catch(this.#options.onError)
      .finally(() => {
        this.#taking = undefined;
      });
  }

  async #take(handler: TaskHandler): Promise<void> {
    const [job] = await this.#boss.fetch<BossJob['data']>(QUEUE, { includeMetadata: true });
    if (!job) return;
    this.#takenAt = performance.now();
    const run = this.#run(handler, job)
      .catch(this.#options.onError)
      .finally(() => {
        this.#running.delete(run);
        this.#poll();
      });
    this.#running.add(run);
  }

  async #run(handler: TaskHandler, job: BossJob): Promise<void> {
    const renewalMs = (this.#options.leaseSeconds * 1000) / RENEWALS_A_LEASE;
    const renewal = setInterval(() => void this.#renew(job).catch(this.#options.onError), renewalMs);
    const isDone = await handler(job.data.task, this.#stop.signal).then(
      () => true,
      () => false,
    );
    clearInterval(renewal);
    if (isDone) await this.#boss.deleteJob(QUEUE, job.id);
    // A worker that has lost the job must not fail it for its new owner.
    else if (await this.#renew(job)) await this.#boss.fail(QUEUE, job.id);
  }

  /** False once it has expired. pg-boss 10 has no heartbeat, but counts a job's time from `started_on`. */
  async #renew({ id, retryCount }: BossJob): Promise<boolean> {
    const { numAffectedRows } = await sql`
      update ${sql.id(SCHEMA, 'job')} set started_on = now()
      where name = ${QUEUE} and id = ${id} and state = 'active' and retry_count = ${retryCount}
    `.execute(this.#store.db);
    return numAffectedRows === 1n;
  }
}

/** The same for each announcement of a task, so that pg-boss ignores all but the first. */
function jobIdOf(task: number): string {
  return `00000000-0000-4000-8000-${task.toString(16).padStart(12, '0')}`;
}
