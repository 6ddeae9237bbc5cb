import { type Staging, stagedOutput } from '../files/staged-output.ts';
import { noSuchFile, StorageError } from '../files/storage-error.ts';
import type { Store } from '../store/store.ts';
import {
  appendChunk,
  beginFile,
  deleteFile,
  filesUnder,
  findFile,
  publishFile,
  readChunk,
} from '../store/stored-files.ts';
import { exclusively } from '../store/transaction.ts';
import type { Backend } from './backend.ts';
import { type BucketPath, formatUri } from './uri.ts';

const CHUNK_BYTES = 2 ** 16;

/** Files in the database itself, where every machine finds them with no bucket to set up. */
export function storeBackend(given: Store | undefined): Backend {
  function storeFor(path: BucketPath): Store {
    if (given) return given;
    throw new StorageError(formatUri(path), 'invalid', 'only a server has this storage. Use gs:// or s3://.');
  }

  return {
    size: async (path) => (await findFile(storeFor(path).db, formatUri(path)))?.size,
    async *read(path) {
      const { db } = storeFor(path);
      const file = await findFile(db, formatUri(path));
      if (!file) throw noSuchFile(formatUri(path));
      for (let position = 0, left = file.size; left > 0; position++) {
        const chunk = await readChunk(db, file.content, position);
        if (!chunk) throw noSuchFile(file.uri);
        left -= chunk.length;
        yield chunk;
      }
    },
    write: (path) =>
      stagedOutput(
        formatUri(path),
        () => begin(storeFor(path), formatUri(path)),
        (error) => error,
      ),
    async *list(prefix) {
      const root = formatUri({ ...prefix, key: '' });
      for (const { uri, size } of await filesUnder(storeFor(prefix).db, formatUri(prefix))) {
        yield { key: uri.slice(root.length), size };
      }
    },
    delete: (path) => deleteFile(storeFor(path).db, { uri: formatUri(path) }),
  };
}

async function begin(store: Store, uri: string): Promise<Staging> {
  const content = await beginFile(store.db);
  let chunks = 0;
  let size = 0;
  return {
    async append(bytes) {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        await appendChunk(store.db, content, chunks++, bytes.subarray(at, at + CHUNK_BYTES));
      }
      size += bytes.length;
    },
    async end() {},
    publish: () => exclusively(store, `file:${uri}`, (db) => publishFile(db, { content, uri, size })),
    abandon: () => deleteFile(store.db, { content }),
  };
}
