import { InputError } from '../core/errors.ts';

/** `invalid` is the caller's URI; `full` and `unavailable` may pass if tried again later. */
export type BucketFault = 'invalid' | 'not-found' | 'denied' | 'full' | 'unavailable';

/** A file in a bucket or a folder cannot be read, written, listed or deleted. */
export class BucketError extends InputError {
  override name = 'BucketError';
  readonly fault: BucketFault;

  constructor(file: string, fault: BucketFault, reason: string, options?: ErrorOptions) {
    super({ file }, reason, { ...options, code: `storage-${fault}` });
    this.fault = fault;
  }
}

export function noSuchFile(file: string, cause?: unknown): BucketError {
  return new BucketError(file, 'not-found', 'there is no such file. Check the path.', { cause });
}
