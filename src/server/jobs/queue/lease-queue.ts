import type { Store } from '../../../store/store.ts';
import { shuttingDown } from '../status.ts';
import { type Lease, Leases } from './leases.ts';
import type { QueueOptions, TaskHandler, TaskQueue } from './queue.ts';

const POLL_MS = 400;
const FIRST_RETRY_MS = 500;
const RENEWALS_A_LEASE = 5;
/** Among several machines, a worker waits this long for each task that it has before it takes another. */
const COURTESY_MS = 1000;

/** Runs the tasks of the `tasks` table, on one machine or on many. Projects take turns. */
export class LeaseQueue implements TaskQueue {
  readonly #leases: Leases;
  readonly #leaseMs: number;
  readonly #isShared: boolean;
  readonly #onError: (error: unknown) => void;
  readonly #stop = new AbortController();
  readonly #running = new Map<Lease, Promise<void>>();
  readonly #timers: NodeJS.Timeout[] = [];
  #worker: { readonly handler: TaskHandler; readonly slots: number } | undefined;
  #filling: Promise<void> | undefined;
  #takenAt = 0;

  constructor(store: Store, { leaseSeconds, onError }: QueueOptions) {
    this.#leaseMs = leaseSeconds * 1000;
    this.#leases = new Leases(store, this.#leaseMs);
    this.#isShared = store.dialect === 'postgres';
    this.#onError = onError;
  }

  async announce(): Promise<void> {
    this.#poll();
  }

  async work(handler: TaskHandler, slots: number): Promise<void> {
    if (!this.#isShared) await this.#leases.freeOrphans();
    this.#worker = { handler, slots };
    const renew = (): void => void this.#leases.renew([...this.#running.keys()]).catch(this.#onError);
    this.#timers.push(
      setInterval(() => this.#poll(), POLL_MS),
      setInterval(renew, this.#leaseMs / RENEWALS_A_LEASE),
    );
    this.#poll();
  }

  async close(): Promise<void> {
    this.#stop.abort(shuttingDown());
    await this.#filling;
    await Promise.all(this.#running.values());
    for (const timer of this.#timers) clearInterval(timer);
  }

  #poll(): void {
    this.#filling ??= this.#fillSlots()
      .catch(this.#onError)
      .finally(() => {
        this.#filling = undefined;
      });
  }

  async #fillSlots(): Promise<void> {
    while (this.#worker && this.#wantsTask(this.#worker.slots)) {
      const lease = await this.#leases.take([...this.#running.keys()]);
      if (!lease) return;
      this.#takenAt = performance.now();
      const run = this.#run(this.#worker.handler, lease).finally(() => {
        this.#running.delete(lease);
        this.#poll();
      });
      this.#running.set(lease, run);
    }
  }

  #wantsTask(slots: number): boolean {
    const { size } = this.#running;
    if (this.#stop.signal.aborted || size >= slots) return false;
    return !this.#isShared || performance.now() - this.#takenAt >= size * COURTESY_MS;
  }

  async #run(handler: TaskHandler, lease: Lease): Promise<void> {
    try {
      await handler(lease.task, this.#stop.signal);
    } catch {
      const pauseMs = this.#stop.signal.aborted ? 0 : Math.min(FIRST_RETRY_MS * 2 ** lease.strikes, this.#leaseMs);
      await this.#leases.giveBack(lease, pauseMs).catch(this.#onError);
    }
  }
}
