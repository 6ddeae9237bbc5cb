import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { codeOf } from '../../../core/errors.ts';
import type { Store } from '../../../store/store.ts';
import { shuttingDown } from '../status.ts';
import { type QueueOptions, RENEWALS_A_LEASE, type TaskHandler, type TaskQueue } from './queue.ts';

const POLL_MS = 1000;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;

/**
 * The queue of one machine: leases on the `tasks` table itself. A batch has one task running at a time, which already
 * keeps its provider busy, and so never buys a text that another of its tasks is buying.
 */
export class LocalQueue implements TaskQueue {
  readonly #store: Store;
  readonly #leaseMs: number;
  readonly #onError: (error: unknown) => void;
  readonly #holder = `${hostname()} ${process.pid} ${randomUUID()}`;
  readonly #stop = new AbortController();
  /** By job. */
  readonly #running = new Map<number, Promise<void>>();
  readonly #timers: NodeJS.Timeout[] = [];
  #worker: { readonly handler: TaskHandler; readonly slots: number } | undefined;
  #turn = Promise.resolve();

  constructor(store: Store, { leaseSeconds, onError }: QueueOptions) {
    this.#leaseMs = leaseSeconds * 1000;
    this.#store = store;
    this.#onError = onError;
  }

  async announce(): Promise<void> {
    this.#poll();
  }

  async work(handler: TaskHandler, slots: number): Promise<void> {
    this.#worker = { handler, slots };
    await this.#freeOrphans();
    this.#timers.push(setInterval(() => this.#poll(), POLL_MS));
    this.#timers.push(setInterval(() => void this.#renew().catch(this.#onError), this.#leaseMs / RENEWALS_A_LEASE));
    this.#poll();
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    this.#stop.abort(shuttingDown());
    await this.#turn;
    await Promise.all(this.#running.values());
  }

  #poll(): void {
    this.#turn = this.#turn.then(() => this.#fillSlots()).catch(this.#onError);
  }

  async #fillSlots(): Promise<void> {
    const { db } = this.#store;
    while (this.#worker && this.#running.size < this.#worker.slots && !this.#stop.signal.aborted) {
      const now = Date.now();
      const next = await db
        .selectFrom('tasks')
        .select(['id', 'job_id', 'strikes'])
        .where('after', 'is', null)
        .where('held_until', '<=', now)
        .where('job_id', 'not in', [0, ...this.#running.keys()])
        .orderBy('rank')
        .orderBy('id')
        .limit(1)
        .executeTakeFirst();
      if (!next) return;
      const { numUpdatedRows } = await db
        .updateTable('tasks')
        .set({ holder: this.#holder, held_until: now + this.#leaseMs })
        .where('id', '=', next.id)
        .where('held_until', '<=', now)
        .executeTakeFirstOrThrow();
      if (!numUpdatedRows) continue;
      const run = this.#run(this.#worker.handler, next.id, next.strikes).finally(() => {
        this.#running.delete(next.job_id);
        this.#poll();
      });
      this.#running.set(next.job_id, run);
    }
  }

  async #run(handler: TaskHandler, id: number, strikes: number): Promise<void> {
    try {
      await handler(id, this.#stop.signal);
    } catch {
      const pauseMs = this.#stop.signal.aborted ? 0 : Math.min(FIRST_RETRY_MS * 2 ** strikes, LONGEST_RETRY_MS);
      await this.#store.db
        .updateTable('tasks')
        .set({ holder: null, held_until: Date.now() + pauseMs })
        .where((where) => where.and({ id, holder: this.#holder }))
        .execute()
        .catch(this.#onError);
    }
  }

  async #renew(): Promise<void> {
    if (this.#running.size === 0) return;
    await this.#store.db
      .updateTable('tasks')
      .set({ held_until: Date.now() + this.#leaseMs })
      .where('holder', '=', this.#holder)
      .where('job_id', 'in', [...this.#running.keys()])
      .execute();
  }

  /** After a crash, work carries on at once, and not only when the dead process's leases run out. */
  async #freeOrphans(): Promise<void> {
    const { db } = this.#store;
    for (const { holder } of await db.selectFrom('tasks').select('holder').distinct().execute()) {
      const [host, pid] = holder?.split(' ') ?? [];
      if (host !== hostname() || isAnotherLiveProcess(Number(pid))) continue;
      await db.updateTable('tasks').set({ holder: null, held_until: 0 }).where('holder', '=', holder).execute();
    }
  }
}

function isAnotherLiveProcess(pid: number): boolean {
  try {
    // In a container, each start has the same process id.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
