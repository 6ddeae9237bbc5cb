import { deferred } from '../core/async.ts';
import { sum } from '../core/collections.ts';
import type { TextAnswer, TextOrder } from './jobs/errands/texts/order.ts';
import { translateTexts } from './jobs/errands/texts/translate.ts';
import { deadlinePassed, StatusError } from './jobs/status.ts';
import type { Errand } from './jobs/threads/errand.ts';
import { Thread } from './jobs/threads/thread.ts';
import type { WorkbenchOptions } from './jobs/workbench.ts';
import { FILE_TIMEOUT_MS } from './timeouts.ts';

/** More than this is as much work as a document. */
const LONGEST_TEXTS = 200_000;

/** The work that a caller waits for. None of it runs on the thread that answers requests. */
export class Interactive {
  readonly #limits: WorkbenchOptions['limits'];
  /** Texts have a thread of their own, so that no one's sentence waits for someone else's PDF. */
  readonly #texts: Thread;
  readonly #files: Thread;
  #waiting = 0;

  constructor(options: WorkbenchOptions) {
    this.#limits = options.limits;
    this.#texts = new Thread({ options });
    this.#files = new Thread({ options });
  }

  get waiting(): number {
    return this.#waiting;
  }

  translate(order: TextOrder): Promise<TextAnswer> {
    const size = sum(order.texts, ({ length }) => length + 1);
    const thread = size <= LONGEST_TEXTS ? this.#texts : this.#files;
    // The errand watches the order's deadline itself, and needs no signal.
    return this.#wait(() => thread.run(translateTexts, order), order.deadline);
  }

  runOnTexts<Input, Result>(errand: Errand<Input, Result>, input: Input, deadline: number): Promise<Result> {
    return this.#run(this.#texts, errand, input, deadline);
  }

  runOnFile<Input, Result>(
    errand: Errand<Input, Result>,
    input: Input,
    deadline = Date.now() + FILE_TIMEOUT_MS,
  ): Promise<Result> {
    return this.#run(this.#files, errand, input, deadline);
  }

  #run<Input, Result>(thread: Thread, errand: Errand<Input, Result>, input: Input, deadline: number): Promise<Result> {
    const stop = new AbortController();
    return this.#wait(() => thread.run(errand, input, stop.signal), deadline, stop);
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
