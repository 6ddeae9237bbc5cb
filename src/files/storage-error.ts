import { InputError } from '../core/errors.ts';

/** `invalid` is the caller's URI; `full` and `unavailable` may pass if tried again later. */
export type StorageFault = 'invalid' | 'not-found' | 'denied' | 'full' | 'unavailable';

/** A file in a bucket or a folder cannot be read, written, listed or deleted. */
export class StorageError extends InputError {
  override name = 'StorageError';
  readonly fault: StorageFault;

  constructor(file: string, fault: StorageFault, reason: string, options?: ErrorOptions) {
    super({ file }, reason, { ...options, code: `storage-${fault}` });
    this.fault = fault;
  }
}

export function noSuchFile(file: string, cause?: unknown): StorageError {
  return new StorageError(file, 'not-found', 'there is no such file. Check the path.', { cause });
}
