import { once } from 'node:events';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import { ChildWorker } from './child-worker.ts';
import { type Calls, type ErrorReviver, errorFrom, type OwnerSide, recordOf, type WorkerSide } from './protocol.ts';
import { transportOver } from './transport.ts';

const CLOSING_MS = 5000;

export interface ThreadOptions<Event> {
  readonly worker?: WorkerOptions;
  /**
   * Runs the program in a child process with this environment, and not in a thread. That suits a native library: it
   * reads the environment of the process, and a thread cannot be stopped while it is inside one.
   */
  readonly process?: NodeJS.ProcessEnv;
  readonly revive?: ErrorReviver;
  /** Sends the calls of one turn of the event loop together, which suits many small ones. */
  readonly coalesce?: boolean;
  /** Hears the events that belong to no call. */
  onEvent?(event: Event): void;
}

export interface CallOptions<Event> {
  /** An abort reaches the function as its own signal, and the call ends when the function does. */
  readonly signal?: AbortSignal;
  onEvent?(event: Event): void;
}

/** A worker thread ended during a call. The `cause` is the error that ended it, if one did. */
export class ThreadEnded extends Error {
  override name = 'ThreadEnded';
}

interface Connection {
  readonly worker: Worker | ChildWorker;
  readonly remote: BirpcReturn<WorkerSide, OwnerSide>;
}

/**
 * A worker thread whose program calls `serveCalls`. It starts with the first call, and again after it has ended.
 * It keeps the process alive only during a call.
 */
export class Thread<Functions extends Calls<Event>, Event = never> {
  readonly #program: URL;
  readonly #options: ThreadOptions<Event>;
  readonly #listeners = new Map<number, CallOptions<Event>['onEvent']>();
  #connection: Connection | undefined;
  #lastId = 0;

  /** `program` is the compiled module, as in `new URL('./worker.js', import.meta.url)`. */
  constructor(program: URL, options: ThreadOptions<Event> = {}) {
    this.#program = program;
    this.#options = options;
  }

  async call<Name extends keyof Functions & string>(
    name: Name,
    input: Parameters<Functions[Name]>[0],
    { signal, onEvent }: CallOptions<Event> = {},
  ): Promise<Awaited<ReturnType<Functions[Name]>>> {
    signal?.throwIfAborted();
    this.#connection ??= this.#connect();
    const { worker, remote } = this.#connection;
    const id = ++this.#lastId;
    const abort = (): void => void remote.abort(id, recordOf(signal?.reason));
    signal?.addEventListener('abort', abort);
    this.#listeners.set(id, onEvent);
    worker.ref();
    try {
      const result = await remote.call(id, name, input);
      if ('error' in result) throw errorFrom(result.error, this.#options.revive);
      return result.value as Awaited<ReturnType<Functions[Name]>>;
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#listeners.delete(id);
      if (this.#listeners.size === 0) worker.unref();
    }
  }

  /** Lets the thread free what it holds and exit. One that takes too long is terminated. */
  async close(): Promise<void> {
    if (!this.#connection) return;
    const { worker, remote } = this.#connection;
    worker.ref();
    void remote.close();
    await once(worker, 'exit', { signal: AbortSignal.timeout(CLOSING_MS) }).catch(() => this.terminate());
  }

  /** Ends the thread at once. Its calls reject with `ThreadEnded`. */
  async terminate(): Promise<void> {
    await this.#connection?.worker.terminate();
  }

  #connect(): Connection {
    const { process: env, worker: options } = this.#options;
    const worker = env ? new ChildWorker(this.#program, env) : spawn(this.#program, options);
    const event: OwnerSide['event'] = (id, value) =>
      (id === undefined ? this.#options.onEvent : this.#listeners.get(id))?.(value as Event);
    const remote = createBirpc<WorkerSide, OwnerSide>(
      { event },
      {
        ...transportOver(worker, this.#options.coalesce),
        eventNames: ['abort', 'close'],
        timeout: -1,
      },
    );
    let cause: unknown;
    worker.on('error', (error) => {
      cause = error;
    });
    worker.on('exit', () => {
      this.#connection = undefined;
      remote.$rejectPendingCalls(({ reject }) => reject(new ThreadEnded('A worker thread ended.', { cause })));
    });
    return { worker, remote };
  }
}

function spawn(program: URL, given: WorkerOptions | undefined): Worker {
  // The host's flags, such as --input-type, are not all valid in a thread.
  const options = { execArgv: [], ...given };
  if (import.meta.url.endsWith('.js')) return new Worker(program, options);
  // Run from source, the thread has to bring its own TypeScript loader.
  const source = JSON.stringify(program.href.replace(/\.js$/, '.ts'));
  const bootstrap = `import('tsx/esm/api').then((tsx) => tsx.register()).then(() => import(${source}))`;
  return new Worker(bootstrap, { ...options, eval: true });
}
