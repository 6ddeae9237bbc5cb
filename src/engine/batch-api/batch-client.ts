import { randomUUID } from 'node:crypto';
import { sleep } from '../../core/async.ts';
import { backoffMs } from '../../dispatch/backoff.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { accountId } from '../../providers/account.ts';
import type { BatchApi, ProviderRequest } from '../../providers/provider.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { closeBatch, confirmBatch, findBatch, type ProviderBatch, recordBatch } from '../../store/provider-batches.ts';
import type { Store } from '../../store/store.ts';
import { type RecordedRequest, recordOf, resultsOf } from './results.ts';

const ATTEMPTS = 6;
const CALL_MS = 600_000;
/** A batch that its service does not know may still be on its way from another process, for this long. */
const LONGEST_UPLOAD_MS = 60_000;

export interface KeyedRequest {
  readonly request: ProviderRequest;
  readonly keys: readonly string[];
}

/** How far a batch has come. */
export interface BatchProgress {
  readonly isOpen: boolean;
  readonly requests: number;
  readonly finished: number;
}

const CLOSED: BatchProgress = { isOpen: false, requests: 0, finished: 0 };

/** Submits batches to one provider and collects them, and records each step before it takes the next. */
export class BatchClient {
  readonly #channel: Channel;
  readonly #api: BatchApi;
  readonly #store: Store;
  readonly #signal: AbortSignal;

  constructor(channel: Channel, api: BatchApi, store: Store, signal: AbortSignal) {
    this.#channel = channel;
    this.#api = api;
    this.#store = store;
    this.#signal = signal;
  }

  /** Resolves to the batch's label. */
  async submit(keyed: readonly KeyedRequest[]): Promise<string> {
    const label = randomUUID().replaceAll('-', '');
    const createdAt = Date.now();
    const requests = JSON.stringify(keyed.map(({ request, keys }) => recordOf(request, keys)));
    const account = accountId(this.#channel.provider);
    await recordBatch(
      this.#store,
      { label, account, requests, createdAt },
      keyed.flatMap(({ keys }) => keys),
    );
    let mayExist = false;
    try {
      const id = await this.#call(async (signal) => {
        const found = mayExist && (await this.#api.find({ label, requests: keyed.length, createdAt }, signal));
        mayExist = true;
        return (
          found ||
          this.#api.submit(
            label,
            keyed.map(({ request }) => request),
            signal,
          )
        );
      });
      await confirmBatch(this.#store, label, id);
      return label;
    } catch (error) {
      // After any other failure the service may have the batch, and the next run looks for it.
      if (error instanceof ProviderError && error.kind !== 'unavailable')
        await closeBatch(this.#store, label, new Map());
      throw error;
    }
  }

  /** Asks after a batch, and stores its results if it has ended. Rejects if the service turned all of it down. */
  async check(label: string): Promise<BatchProgress> {
    const batch = await findBatch(this.#store, label);
    if (!batch) return CLOSED;
    const requests = JSON.parse(batch.requests) as RecordedRequest[];
    const open = { isOpen: true, requests: requests.length, finished: 0 };
    const id = batch.serviceId ?? (await this.#recover(batch, requests.length));
    if (id === undefined) return Date.now() - batch.createdAt < LONGEST_UPLOAD_MS ? open : this.#close(label, []);
    try {
      const { ended, finished } = await this.#call((signal) => this.#api.status(id, signal));
      if (!ended) return { ...open, finished };
      const outcomes = await this.#call((signal) => this.#api.collect(id, label, requests, signal));
      return await this.#close(
        label,
        requests.flatMap((request, at) => resultsOf(request, outcomes[at])),
      );
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      // The service no longer has it.
      if (error.details.status === 404) return this.#close(label, []);
      if (error.code === 'batch-rejected') await this.#close(label, []);
      throw error;
    }
  }

  async #recover({ label, createdAt }: ProviderBatch, requests: number): Promise<string | undefined> {
    const id = await this.#call((signal) => this.#api.find({ label, requests, createdAt }, signal));
    if (id !== undefined) await confirmBatch(this.#store, label, id);
    return id;
  }

  async #close(label: string, results: ReturnType<typeof resultsOf>): Promise<BatchProgress> {
    await closeBatch(this.#store, label, new Map(results.map(([key, result]) => [key, JSON.stringify(result)])));
    return CLOSED;
  }

  /** With a time limit, and again after a passing fault. */
  async #call<Result>(call: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const { provider, retryDelayMs } = this.#channel;
    for (let attempt = 1; ; attempt++) {
      const timeout = AbortSignal.timeout(CALL_MS);
      try {
        return await call(AbortSignal.any([this.#signal, timeout]));
      } catch (cause) {
        const error = timeout.aborted
          ? new ProviderError('unavailable', `${provider.name} gave no answer in time.`)
          : cause;
        const isPassing =
          error instanceof ProviderError && (error.kind === 'unavailable' || error.kind === 'throttled');
        if (!isPassing || attempt === ATTEMPTS) throw error;
        await sleep(error.details.retryAfterMs ?? backoffMs(attempt, retryDelayMs), this.#signal);
      }
    }
  }
}
