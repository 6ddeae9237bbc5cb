import type { Logger } from 'pino';
import { Watch } from '../../../core/async.ts';
import type { Store } from '../../../store/store.ts';
import { leaveTask, strikesOf, takeTask } from '../records/tasks.ts';
import { statusOf } from '../status.ts';
import { runTask, SUSPECT_STRIKES } from '../tasks/run.ts';
import type { CallThread } from '../threads/call-thread.ts';
import type { TaskHandler, TaskQueue } from './queue.ts';

/** Runs the queue's tasks on a thread, so that the queue's own timers never wait for a document to be parsed. */
export function taskHandler(store: Store, queue: TaskQueue, thread: CallThread, log: Logger): TaskHandler {
  const turnstile = new Turnstile();

  async function run(id: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const task = await takeTask(store.db, id);
    if (!task) return;
    const fields = { job: task.job, task: id, work: task.work.kind };
    try {
      const ready = await thread.run(runTask, task, signal);
      log.debug(fields, 'task done');
      await queue.announce(ready);
    } catch (error) {
      const status = signal.aborted ? undefined : statusOf(error);
      if (status) log.warn({ ...fields, code: status.code, trace: status.trace }, 'task failed');
      await leaveTask(store.db, task, status);
      throw error;
    }
  }

  return async (id, signal) => {
    const strikes = (await strikesOf(store.db, id)) ?? 0;
    await turnstile.admit(strikes >= SUSPECT_STRIKES, () => run(id, signal));
  };
}

/** A task that may be what kills the process runs alone, so that no other task shares its blame. */
class Turnstile {
  readonly #watch = new Watch();
  #running = 0;
  #exclusive = false;
  #entrance = Promise.resolve();

  async admit(alone: boolean, work: () => Promise<void>): Promise<void> {
    this.#entrance = this.#entrance.then(async () => {
      await this.#watch.until(() => this.#running === 0 || !(alone || this.#exclusive));
      this.#exclusive = alone;
      this.#running++;
    });
    await this.#entrance;
    try {
      await work();
    } finally {
      this.#running--;
      this.#watch.notify();
    }
  }
}
