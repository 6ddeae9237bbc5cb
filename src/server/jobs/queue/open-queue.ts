import type { Logger } from 'pino';
import type { Store } from '../../../store/store.ts';
import type { Limits } from '../limits.ts';
import { statusOf } from '../status.ts';
import { LeaseQueue } from './lease-queue.ts';
import type { TaskQueue } from './queue.ts';

export async function openQueue(store: Store, { leaseSeconds }: Limits, log: Logger): Promise<TaskQueue> {
  const onError = (error: unknown): void =>
    log.error({ trace: statusOf(error).trace }, 'the queue cannot use the store');
  return new LeaseQueue(store, { leaseSeconds, onError });
}
