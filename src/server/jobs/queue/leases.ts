// A worker holds a task by a lease in the task's own row, which it renews for as long as the task runs.
import { storeTime } from '../../../store/clock.ts';
import { hasDied, localProcessOf, newHolder } from '../../../store/holder.ts';
import type { Store } from '../../../store/store.ts';

export interface Lease {
  readonly task: number;
  readonly job: number;
  readonly strikes: number;
}

/** One worker's leases. */
export class Leases {
  readonly #store: Store;
  readonly #lengthMs: number;
  readonly #holder = newHolder();
  /** The projects that have tasks waiting and that this worker has served, the most recent last. */
  #served: string[] = [];

  constructor(store: Store, lengthMs: number) {
    this.#store = store;
    this.#lengthMs = lengthMs;
  }

  /** Leases the task whose turn it is. `held` are this worker's, which it must not take again if they run out. */
  async take(held: readonly Lease[]): Promise<Lease | undefined> {
    for (;;) {
      const now = await storeTime(this.#store);
      const project = await this.#nextProject(held, now);
      if (project === undefined) return undefined;
      const lease = await this.#waiting(held, now)
        .select(['tasks.id as task', 'job_id as job', 'strikes'])
        .where('project', '=', project)
        .orderBy('rank')
        .orderBy('tasks.id')
        .limit(1)
        .executeTakeFirst();
      // Another worker may have been quicker.
      if (!lease || !(await this.#acquire(lease, now))) continue;
      this.#served = [...this.#served.filter((other) => other !== project), project];
      return lease;
    }
  }

  async renew(held: readonly Lease[]): Promise<void> {
    if (held.length > 0) await this.#update(held, this.#holder, this.#lengthMs);
  }

  /** Any worker may take the task again after `pauseMs`. */
  giveBack(lease: Lease, pauseMs: number): Promise<void> {
    return this.#update([lease], null, pauseMs);
  }

  /** Ends the leases of this machine's dead processes, so that work carries on at once after a crash. */
  async freeOrphans(): Promise<void> {
    const { db } = this.#store;
    for (const { holder } of await db.selectFrom('tasks').select('holder').distinct().execute()) {
      // In a container, each start has the same process id.
      if (!holder || !(hasDied(holder) || localProcessOf(holder) === process.pid)) continue;
      await db.updateTable('tasks').set({ holder: null, held_until: 0 }).where('holder', '=', holder).execute();
    }
  }

  /** Of the projects that wait, the one with the fewest tasks running, and then the one that was served longest ago. */
  async #nextProject(held: readonly Lease[], now: number): Promise<string | undefined> {
    const rows = await this.#waiting(held, now).select('project').distinct().execute();
    const waiting = rows.map(({ project }) => project);
    this.#served = this.#served.filter((project) => waiting.includes(project));
    if (waiting.length < 2) return waiting[0];
    const counts = await this.#tasks()
      .select(({ fn }) => ['project', fn.countAll<number>().as('count')])
      .where('holder', 'is not', null)
      .where('held_until', '>', now)
      .groupBy('project')
      .execute();
    const running = new Map(counts.map(({ project, count }) => [project, Number(count)]));
    const turnOf = (project: string): number => this.#served.indexOf(project);
    return waiting.sort((a, b) => (running.get(a) ?? 0) - (running.get(b) ?? 0) || turnOf(a) - turnOf(b))[0];
  }

  #tasks() {
    return this.#store.db.selectFrom('tasks').innerJoin('jobs', 'jobs.id', 'tasks.job_id');
  }

  #waiting(held: readonly Lease[], now: number) {
    const ready = this.#tasks().where('after', 'is', null).where('held_until', '<=', now);
    // On one machine, one task of a batch is enough to keep its provider busy.
    return this.#store.dialect === 'sqlite'
      ? ready.where('job_id', 'not in', [0, ...held.map(({ job }) => job)])
      : ready.where('tasks.id', 'not in', [0, ...held.map(({ task }) => task)]);
  }

  async #acquire({ task }: Lease, now: number): Promise<boolean> {
    const { numUpdatedRows } = await this.#store.db
      .updateTable('tasks')
      .set({ holder: this.#holder, held_until: now + this.#lengthMs })
      .where('id', '=', task)
      .where('held_until', '<=', now)
      .executeTakeFirstOrThrow();
    return numUpdatedRows > 0;
  }

  /** A lease that has passed to another worker is left alone. */
  async #update(leases: readonly Lease[], holder: string | null, lengthMs: number): Promise<void> {
    const tasks = leases.map(({ task }) => task);
    await this.#store.db
      .updateTable('tasks')
      .set({ holder, held_until: (await storeTime(this.#store)) + lengthMs })
      .where('holder', '=', this.#holder)
      .where('id', 'in', tasks)
      .execute();
  }
}
