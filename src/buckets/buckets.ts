import { buffer } from 'node:stream/consumers';
import type { Output } from '../engine/types.ts';
import { noSuchFile, StorageError } from '../files/storage-error.ts';
import type { Input } from '../formats/format.ts';
import type { Environment } from '../providers/provider.ts';
import type { Store } from '../store/store.ts';
import type { Backend } from './backend.ts';
import { cloudBackend } from './cloud/cloud.ts';
import { connectGcs } from './cloud/gcs.ts';
import { connectS3 } from './cloud/s3.ts';
import { storeBackend } from './in-store.ts';
import { localBackend } from './local.ts';
import { type BucketPath, formatUri, parseUri, type Scheme } from './uri.ts';
import { parseWildcard } from './wildcard.ts';

interface BucketOptions {
  /** Serves `gs://NAME/…` and `s3://NAME/…` from `folder/NAME/…`, and never from a cloud. */
  readonly folder?: string;
  /** Holds the clouds' endpoints and credentials. Default: `process.env`. */
  readonly env?: Environment;
  /** Serves `store://`. */
  readonly store?: Store;
}

/** Files by `gs://` or `s3://` URI. An input's name is its URI, and every failure is a `StorageError`. */
export interface Buckets {
  /** One file, by its exact name. Nothing is read until it is asked for. */
  input(uri: string): Promise<Input>;
  /** Replaces the file at `commit`, and leaves no trace before then. */
  output(uri: string): Output;
  /** Every file whose URI starts with `prefix`, at any depth, in order. Pages are fetched as they are asked for. */
  list(prefix: string): AsyncIterable<Input>;
  /** The file of that very name, else those that match it as a wildcard, which may be none. */
  match(pattern: string): AsyncIterable<Input>;
  /** A file that is not there counts as deleted. */
  delete(uri: string): Promise<void>;
  close(): void;
}

export function openBuckets({ folder, env = process.env, store }: BucketOptions = {}): Buckets {
  const clouds =
    folder === undefined
      ? { gs: cloudBackend(() => connectGcs(env)), s3: cloudBackend(() => connectS3(env)) }
      : { gs: localBackend(folder), s3: localBackend(folder) };
  const backends: Record<Scheme, Backend> = { ...clouds, store: storeBackend(store) };

  function inputOf(path: BucketPath, size: number): Input {
    const name = formatUri(path);
    // A listed key is the bucket's word, so it is checked like a user's.
    const chunks = (): AsyncIterable<Uint8Array> => backends[path.scheme].read(parseFileUri(name));
    return { name, size, chunks, bytes: async () => buffer(chunks()) };
  }

  async function input(uri: string): Promise<Input> {
    const path = parseFileUri(uri);
    const size = await backends[path.scheme].size(path);
    if (size === undefined) throw noSuchFile(uri);
    return inputOf(path, size);
  }

  async function* list(prefix: BucketPath, wanted?: (key: string) => boolean): AsyncIterable<Input> {
    for await (const { key, size } of backends[prefix.scheme].list(prefix)) {
      // The clouds' consoles make an empty object to stand for a folder.
      if (!key.endsWith('/') && (!wanted || wanted(key))) yield inputOf({ ...prefix, key }, size);
    }
  }

  return {
    input,
    output(uri) {
      const path = parseFileUri(uri);
      return backends[path.scheme].write(path);
    },
    async *list(prefix) {
      yield* list(parseUri(prefix));
    },
    async *match(pattern) {
      const path = parseFileUri(pattern);
      const wildcard = parseWildcard(path.key);
      if (!wildcard) return yield await input(pattern);
      // Brackets are common in real names, such as `report [1].txt`.
      const size = path.key.includes('*') ? undefined : await backends[path.scheme].size(path);
      if (size !== undefined) return yield inputOf(path, size);
      yield* list({ ...path, key: wildcard.prefix }, wildcard.matches);
    },
    async delete(uri) {
      const path = parseFileUri(uri);
      await backends[path.scheme].delete(path);
    },
    close() {
      for (const backend of Object.values(backends)) backend.close?.();
    },
  };
}

function parseFileUri(uri: string): BucketPath {
  const path = parseUri(uri);
  if (path.key === '' || path.key.endsWith('/')) {
    throw new StorageError(uri, 'invalid', "this names a folder. Add a file's name, or * to read all its files.");
  }
  return path;
}
