import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Deferred, deferred } from '../../../core/async.ts';
import { codeOf } from '../../../core/errors.ts';
import { StatusError, shuttingDown, statusOf } from '../status.ts';
import type { Usage, WorkbenchOptions } from '../workbench.ts';
import type { Errand, FromThread, ToThread } from './errand.ts';

export interface ThreadData {
  readonly options: WorkbenchOptions;
  /** It gives the processor up to the threads that someone is waiting for. */
  readonly background?: boolean;
}

const CLOSING_MS = 5000;

/** A worker thread with a workbench. It starts with its first errand, and again after a crash. */
export class Thread {
  readonly #data: ThreadData;
  readonly #onUsage: (usage: Usage) => void;
  readonly #waiting = new Map<number, Deferred<unknown>>();
  #worker: Worker | undefined;
  #lastId = 0;
  #closed = false;

  constructor(data: ThreadData, onUsage: (usage: Usage) => void) {
    this.#data = data;
    this.#onUsage = onUsage;
  }

  /** Rejects with a `StatusError`. An abort reaches the errand as its signal, and this waits until it has stopped. */
  async run<Input, Result>(
    { module, name }: Errand<Input, Result>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Result> {
    signal?.throwIfAborted();
    if (this.#closed) throw shuttingDown();
    const id = ++this.#lastId;
    this.#worker ??= this.#start();
    this.#post({ kind: 'run', id, module, name, input });
    const outcome = deferred<unknown>();
    this.#waiting.set(id, outcome);
    const abort = (): void => this.#post({ kind: 'abort', id, status: statusOf(signal?.reason) });
    signal?.addEventListener('abort', abort);
    try {
      return (await outcome.promise) as Result;
    } finally {
      this.#waiting.delete(id);
      signal?.removeEventListener('abort', abort);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    const worker = this.#worker;
    if (!worker) return;
    this.#post({ kind: 'close' });
    await once(worker, 'exit', { signal: AbortSignal.timeout(CLOSING_MS) }).catch(() => worker.terminate());
  }

  #post(message: ToThread): void {
    this.#worker?.postMessage(message);
  }

  #start(): Worker {
    const worker = new Worker(new URL('./entry.js', import.meta.url), { workerData: this.#data });
    let cause: unknown;
    worker.on('message', (message: FromThread) => {
      if (message.kind === 'usage') this.#onUsage(message.usage);
      else if (message.kind === 'done') this.#waiting.get(message.id)?.resolve(message.result);
      else this.#waiting.get(message.id)?.reject(StatusError.from(message.status));
    });
    worker.on('error', (error) => {
      cause = error;
    });
    worker.on('exit', () => {
      this.#worker = undefined;
      for (const outcome of this.#waiting.values()) outcome.reject(this.#closed ? shuttingDown() : crashed(cause));
    });
    return worker;
  }
}

function crashed(cause: unknown): StatusError {
  if (codeOf(cause) !== 'ERR_WORKER_OUT_OF_MEMORY') return StatusError.from(statusOf(cause));
  return new StatusError('INTERNAL', 'The server ran out of memory. Split the file, or give the server more memory.', {
    trace: 'ERR_WORKER_OUT_OF_MEMORY',
  });
}
