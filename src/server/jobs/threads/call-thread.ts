import { codeOf } from '../../../core/errors.ts';
import { Thread, ThreadEnded } from '../../../core/threads/thread.ts';
import { StatusError, shuttingDown, statusOf } from '../status.ts';
import type { ThreadServicesOptions } from '../thread-services.ts';
import type { ThreadCalls, WorkerCall } from './worker-call.ts';

export interface ThreadData {
  readonly options: ThreadServicesOptions;
  /** It gives the processor up to the threads that someone is waiting for. */
  readonly background?: boolean;
}

/** A worker thread with its own services. It starts with its first call, and again after a crash. */
export class CallThread {
  readonly #thread: Thread<ThreadCalls>;
  #closed = false;

  constructor(data: ThreadData) {
    this.#thread = new Thread(new URL('./entry.js', import.meta.url), {
      worker: { workerData: data },
      coalesce: true,
    });
  }

  /** Rejects with a `StatusError`. An abort, whose reason must be one too, reaches the call as its signal, and this waits until it has stopped. */
  async run<Input, Result>(
    { module, name }: WorkerCall<Input, Result>,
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
