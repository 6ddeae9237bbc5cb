import type { Logger } from 'pino';
import { Jobs } from './jobs.ts';
import { openQueue } from './queue/open-queue.ts';
import { taskHandler } from './queue/task-handler.ts';
import { statusOf } from './status.ts';
import { loadTasks } from './tasks/run.ts';
import { openThreadServices, type ThreadServices, type ThreadServicesOptions } from './thread-services.ts';
import { CallThread } from './threads/call-thread.ts';

export interface RuntimeOptions extends ThreadServicesOptions {
  readonly log: Logger;
  /** Its batches give the processor up to the process's other threads. */
  readonly background?: boolean;
}

/** What a server and a worker have in common. */
export interface Runtime extends ThreadServices {
  readonly jobs: Jobs;
  /** Starts the batches' thread now, so that the first task does not wait for it. */
  warmUp(): Promise<void>;
  /** Starts to work on batches, and to forget old ones. */
  work(): Promise<void>;
  /** Hands back the tasks that are running, and takes no more. */
  stopWork(): Promise<void>;
}

const EXPIRY_INTERVAL_MS = 3_600_000;

export async function openRuntime({ log, background, ...options }: RuntimeOptions): Promise<Runtime> {
  const services = await openThreadServices(options);
  const queue = await openQueue(services.store, options.limits, log);
  const jobs = new Jobs(services, queue);
  const thread = new CallThread({ options, background });
  let expiry: NodeJS.Timeout | undefined;
  let stopping: Promise<void> | undefined;

  async function expire(): Promise<void> {
    await jobs
      .expire()
      .catch((error: unknown) => log.error({ trace: statusOf(error).trace }, 'old jobs were not removed'));
  }

  function stopWork(): Promise<void> {
    clearInterval(expiry);
    stopping ??= queue.close().finally(() => thread.close());
    return stopping;
  }

  return {
    ...services,
    jobs,
    warmUp: () => thread.run(loadTasks, undefined),
    async work() {
      await expire();
      expiry = setInterval(expire, EXPIRY_INTERVAL_MS);
      await queue.work(taskHandler(services.store, queue, thread, log), options.limits.tasks);
    },
    stopWork,
    close: () => stopWork().finally(() => services.close()),
  };
}
