import { JobError } from '../../../engine/report.ts';
import { StorageError } from '../../../files/storage-error.ts';
import { StoreError } from '../../../store/store-error.ts';
import { StatusError, statusOf } from '../status.ts';
import type { TaskContext } from './context.ts';

export function isTransient(error: unknown): boolean {
  if (error instanceof JobError) return isTransient(error.cause);
  if (error instanceof StoreError) return true;
  return error instanceof StorageError && (error.fault === 'unavailable' || error.fault === 'full');
}

/** The reason to give a file whose failure would only recur. Any other error is thrown on, so that the task is repeated. */
export function lastingReason(error: unknown, { signal }: TaskContext): string {
  signal.throwIfAborted();
  const { code, message } = statusOf(error);
  const cause = error instanceof JobError ? error.cause : error;
  if (stopsTask(cause) || code === 'INTERNAL') throw cause;
  return message;
}

/** Whether an error that the engine gave as a file's failure is the task's: it may pass, or the task was taken away. */
export function stopsTask(error: unknown): boolean {
  return isTransient(error) || (error instanceof StatusError && error.status.code === 'CANCELLED');
}
