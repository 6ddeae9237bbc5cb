import { type Deferred, deferred, sleep } from '../core/async.ts';
import type { Quota } from '../core/quota.ts';
import { backoffMs } from './backoff.ts';
import type { Demand, Priority, QuotaAccount, Reservation, Wait } from './quota-account.ts';

export interface PacerOptions {
  readonly concurrency: number;
  readonly quotas: readonly Quota[];
  readonly account: QuotaAccount;
  readonly retryDelayMs: number;
}

export interface PermitRequest {
  readonly priority: Priority;
  readonly signal: AbortSignal;
  onWait?(wait: Wait): void;
}

/** How a request ended, as far as the pace is concerned. */
export interface RequestOutcome {
  readonly throttled?: boolean;
  readonly retryAfterMs?: number;
  readonly tokens?: number;
}

/** A permit to send one request. Call it when the request has ended. */
export type Permit = (outcome: RequestOutcome) => Promise<void>;

interface Waiter extends PermitRequest {
  readonly demand: Demand;
  readonly turn: Deferred<Permit>;
}

// A wait is worked out again this often, since requests that end early bring it forward.
const LONGEST_NAP_MS = 250;

/** Decides when each request to one provider may go: within its concurrency, its quotas and its back-off. */
export class Pacer {
  readonly #options: PacerOptions;
  readonly #waiters: Waiter[] = [];
  #admitting = false;
  #inFlight = 0;
  /** Halved by throttling, and regained with each success. */
  #allowed: number;
  #throttlesInARow = 0;
  #lastThrottledAt = Number.NEGATIVE_INFINITY;

  constructor(options: PacerOptions) {
    this.#options = options;
    this.#allowed = options.concurrency;
  }

  async acquire(demand: Demand, request: PermitRequest): Promise<Permit> {
    const { signal, priority } = request;
    signal.throwIfAborted();
    const waiter: Waiter = { ...request, demand, turn: deferred() };
    const firstBatch = priority === 'interactive' ? this.#waiters.findIndex((other) => other.priority === 'batch') : -1;
    this.#waiters.splice(firstBatch < 0 ? this.#waiters.length : firstBatch, 0, waiter);
    const withdraw = (): void => {
      this.#remove(waiter);
      waiter.turn.reject(signal.reason);
    };
    signal.addEventListener('abort', withdraw);
    void this.#admit();
    try {
      return await waiter.turn.promise;
    } finally {
      signal.removeEventListener('abort', withdraw);
    }
  }

  #remove(waiter: Waiter): boolean {
    const at = this.#waiters.indexOf(waiter);
    if (at >= 0) this.#waiters.splice(at, 1);
    return at >= 0;
  }

  /** Serves the waiters strictly in turn, so that small requests never starve a large one. */
  async #admit(): Promise<void> {
    if (this.#admitting) return;
    this.#admitting = true;
    for (let next = this.#waiters[0]; next && this.#inFlight + 1 <= this.#allowed; next = this.#waiters[0]) {
      try {
        const booking = await this.#options.account.reserve(next.demand, this.#options.quotas, next.priority);
        if ('waitMs' in booking) {
          // Those behind it wait at least as long.
          for (const waiter of [...this.#waiters]) waiter.onWait?.(booking);
          await sleep(Math.min(booking.waitMs, LONGEST_NAP_MS));
        } else if (this.#remove(next)) {
          next.turn.resolve(this.#permit(booking));
        }
      } catch (error) {
        this.#remove(next);
        next.turn.reject(error);
      }
    }
    this.#admitting = false;
  }

  #permit(reservation: Reservation): Permit {
    const sentAt = performance.now();
    this.#inFlight++;
    return async (outcome) => {
      try {
        const pauseMs = this.#adapt(outcome, sentAt);
        if (pauseMs) await this.#options.account.pause(pauseMs);
        await reservation.settle(outcome.tokens);
      } finally {
        this.#inFlight--;
        void this.#admit();
      }
    };
  }

  /** Returns how long every request to the account must now wait. */
  #adapt({ throttled, retryAfterMs }: RequestOutcome, sentAt: number): number | undefined {
    // A request that left before the last throttling tells nothing about the pace since then.
    if (sentAt < this.#lastThrottledAt) return retryAfterMs;
    if (!throttled) {
      this.#throttlesInARow = 0;
      this.#allowed = Math.min(this.#options.concurrency, this.#allowed + 0.5);
      return retryAfterMs;
    }
    this.#lastThrottledAt = performance.now();
    this.#allowed = Math.max(1, this.#allowed / 2);
    return retryAfterMs || backoffMs(++this.#throttlesInARow, this.#options.retryDelayMs);
  }
}
