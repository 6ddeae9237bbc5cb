import { BucketError } from '../../buckets/bucket-error.ts';
import { WordferryError } from '../../core/errors.ts';
import { JobError } from '../../engine/report.ts';
import { StoreError } from '../../store/store-error.ts';
import { statusOf } from '../status.ts';
import type { TaskContext } from './context.ts';

export function isTransient(error: unknown): boolean {
  if (error instanceof JobError) return isTransient(error.cause);
  if (error instanceof StoreError) return true;
  return error instanceof BucketError && (error.fault === 'unavailable' || error.fault === 'full');
}

/** The reason to give a file whose failure would only recur. Any other error is thrown on, so that the task is repeated. */
export function lastingReason(error: unknown, { signal }: TaskContext): string {
  signal.throwIfAborted();
  if (isTransient(error) || !(error instanceof WordferryError) || statusOf(error).code === 'INTERNAL') throw error;
  return error.message;
}
