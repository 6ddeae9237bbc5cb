import type { Quota } from '../core/quota.ts';
import type { Provider } from '../providers/provider.ts';
import { Capacity } from './capacity.ts';
import { FaultStreak } from './fault-streak.ts';
import { Pacer, type PacerOptions } from './pacer.ts';

/** How long a provider may stall before its fallback takes over, in first retry delays: three minutes by default. */
const PATIENCE = 180;
const SHORTEST_DELAY_MS = 10;

/** A provider, with the state that all jobs on it share. */
export interface Channel {
  readonly provider: Provider;
  readonly quotas: readonly Quota[];
  readonly concurrency: number;
  readonly retryDelayMs: number;
  readonly pacer: Pacer;
  readonly capacity: Capacity;
  readonly faultStreak: FaultStreak;
}

export function openChannel(provider: Provider, options: PacerOptions): Channel {
  const { quotas, concurrency, retryDelayMs } = options;
  return {
    provider,
    quotas,
    concurrency,
    retryDelayMs,
    pacer: new Pacer(options),
    capacity: new Capacity(provider, quotas),
    faultStreak: new FaultStreak(PATIENCE * Math.max(retryDelayMs, SHORTEST_DELAY_MS)),
  };
}
