import { codeOf } from '../../../core/errors.ts';
import { Thread as CoreThread, ThreadEnded } from '../../../core/threads/thread.ts';
import { StatusError, shuttingDown, statusOf } from '../status.ts';
import type { WorkbenchOptions } from '../workbench.ts';
import type { Errand, ThreadCalls } from './errand.ts';

export interface ThreadData {
  readonly options: WorkbenchOptions;
  /** It gives the processor up to the threads that someone is waiting for. */
  readonly background?: boolean;
}

/** A worker thread with a workbench. It starts with its first errand, and again after a crash. */
export class Thread {
  readonly #thread: CoreThread<ThreadCalls>;
  #closed = false;

  constructor(data: ThreadData) {
    this.#thread = new CoreThread(new URL('./entry.js', import.meta.url), {
      worker: { workerData: data },
      coalesce: true,
    });
  }

  /** Rejects with a `StatusError`. An abort, whose reason must be one too, reaches the errand as its signal, and this waits until it has stopped. */
  async run<Input, Result>(
    { module, name }: Errand<Input, Result>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Result> {
    signal?.throwIfAborted();
    if (this.#closed) throw shuttingDown();
    try {
      const outcome = await this.#thread.call('run', { module, name, input }, { signal });
      if ('status' in outcome) throw StatusError.from(outcome.status);
      return outcome.result as Result;
    } catch (error) {
      if (!(error instanceof ThreadEnded)) throw error;
      throw this.#closed ? shuttingDown() : crashed(error.cause);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#thread.close();
  }
}

function crashed(cause: unknown): StatusError {
  if (codeOf(cause) !== 'ERR_WORKER_OUT_OF_MEMORY') return StatusError.from(statusOf(cause));
  return new StatusError('INTERNAL', 'The server ran out of memory. Split the file, or give the server more memory.', {
    trace: 'ERR_WORKER_OUT_OF_MEMORY',
  });
}
