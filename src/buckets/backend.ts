import type { Output } from '../engine/types.ts';
import type { BucketPath } from './uri.ts';

export interface ListedKey {
  readonly key: string;
  readonly size: number;
}

/** One kind of storage. Its paths are already checked, and all that it throws is a `StorageError`. */
export interface Backend {
  /** Undefined if there is no such file. */
  size(path: BucketPath): Promise<number | undefined>;
  read(path: BucketPath): AsyncIterable<Uint8Array>;
  write(path: BucketPath): Output;
  /** The files whose keys start with the path's, in the order of their keys' bytes, fetched as they are asked for. */
  list(prefix: BucketPath): AsyncIterable<ListedKey>;
  /** A file that is not there counts as deleted. */
  delete(path: BucketPath): Promise<void>;
  close?(): void;
}
