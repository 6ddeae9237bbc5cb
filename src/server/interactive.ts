import { deferred } from '../core/async.ts';
import { sum } from '../core/collections.ts';
import type { TextAnswer, TextOrder } from './jobs/calls/texts/order.ts';
import { translateTexts } from './jobs/calls/texts/translate.ts';
import { deadlinePassed, StatusError } from './jobs/status.ts';
import type { ThreadServicesOptions } from './jobs/thread-services.ts';
import { CallThread } from './jobs/threads/call-thread.ts';
import type { WorkerCall } from './jobs/threads/worker-call.ts';
import { FILE_TIMEOUT_MS } from './timeouts.ts';

/** More than this is as much work as a document. */
const LONGEST_TEXTS = 200_000;

/** The work that a caller waits for. None of it runs on the thread that answers requests. */
export class Interactive {
  readonly #limits: ThreadServicesOptions['limits'];
  /** Texts have a thread of their own, so that no one's sentence waits for someone else's PDF. */
  readonly #texts: CallThread;
  readonly #files: CallThread;
  #waiting = 0;

  constructor(options: ThreadServicesOptions) {
    this.#limits = options.limits;
    this.#texts = new CallThread({ options });
    this.#files = new CallThread({ options });
  }

  get waiting(): number {
    return this.#waiting;
  }

  translate(order: TextOrder): Promise<TextAnswer> {
    const size = sum(order.texts, ({ length }) => length + 1);
    const thread = size <= LONGEST_TEXTS ? this.#texts : this.#files;
    // The call watches the order's deadline itself, and needs no signal.
    return this.#wait(() => thread.run(translateTexts, order), order.deadline);
  }

  runOnTexts<Input, Result>(workerCall: WorkerCall<Input, Result>, input: Input, deadline: number): Promise<Result> {
    return this.#run(this.#texts, workerCall, input, deadline);
  }

  runOnFile<Input, Result>(
    workerCall: WorkerCall<Input, Result>,
    input: Input,
    deadline = Date.now() + FILE_TIMEOUT_MS,
  ): Promise<Result> {
    return this.#run(this.#files, workerCall, input, deadline);
  }

  #run<Input, Result>(
    thread: CallThread,
    workerCall: WorkerCall<Input, Result>,
    input: Input,
    deadline: number,
  ): Promise<Result> {
    const stop = new AbortController();
    return this.#wait(() => thread.run(workerCall, input, stop.signal), deadline, stop);
  }

  /** Starts work, unless too many wait already, and waits for it until `deadline`, in milliseconds since 1970. */
  async #wait<Result>(start: () => Promise<Result>, deadline: number, stop?: AbortController): Promise<Result> {
    if (this.#waiting >= this.#limits.waitingRequests) {
      throw new StatusError('UNAVAILABLE', 'The server is at its capacity. Try again in a moment.', {
        diagnosticCode: 'server-busy',
        retryAfterMs: 1000,
      });
    }
    const outcome = deferred<Result>();
    const timer = setTimeout(() => {
      const error = deadlinePassed();
      stop?.abort(error);
      outcome.reject(error);
    }, deadline - Date.now());
    this.#waiting++;
    start().then(outcome.resolve, outcome.reject);
    try {
      return await outcome.promise;
    } finally {
      this.#waiting--;
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#texts.close(), this.#files.close()]);
  }
}
