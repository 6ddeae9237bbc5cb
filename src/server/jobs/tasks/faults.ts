import { JobError } from '../../../engine/report.ts';
import { StorageError } from '../../../files/storage-error.ts';
import type { Format } from '../../../formats/format.ts';
import { documentsOf } from '../../../formats/kit/documents.ts';
import { StoreError } from '../../../store/store-error.ts';
import { statusOf } from '../status.ts';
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
  if (isTransient(error) || code === 'INTERNAL') throw error;
  return message;
}

/** The engine fails a file that it cannot read, whatever the cause. This tells of a cause that may pass. */
export function watchingReads(format: Format, onTransient: (error: unknown) => void): Format {
  return {
    async *read(input, context) {
      try {
        yield* documentsOf(format, input, context);
      } catch (error) {
        if (isTransient(error)) onTransient(error);
        throw error;
      }
    },
  };
}
