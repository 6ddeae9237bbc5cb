import type { Quota } from '../core/quota.ts';

export type Priority = 'interactive' | 'batch';

/** What one request counts towards each kind of quota. */
export type Demand = Readonly<Record<Quota['unit'], number>>;

/** A request's place in the quotas. */
export interface Reservation {
  /** The service has answered, so its own count of the request is no later than now. */
  settle(tokens?: number): Promise<void>;
}

/** How long a request must wait. */
export interface Wait {
  readonly waitMs: number;
  /** How much of that is a back-off, which the service caused. The rest is the quotas'. */
  readonly pausedMs?: number;
}

/** One account's use of its quotas, and its back-off, shared by every process that uses the account. */
export interface QuotaAccount {
  /** Books the demand if every quota has room and the account is not paused. Otherwise gives the time to wait. */
  reserve(demand: Demand, quotas: readonly Quota[], priority: Priority): Promise<Reservation | Wait>;
  pause(ms: number): Promise<void>;
}
