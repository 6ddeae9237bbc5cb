import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { sleep } from '../../core/async.ts';
import { beginDraftFile } from '../../files/draft-file.ts';
import { type Action, fileError } from '../../files/file-errors.ts';
import { stagedOutput } from '../../files/staged-output.ts';
import { StorageError } from '../../files/storage-error.ts';
import { formatOfFile } from '../../formats/registry.ts';
import type { Backend } from '../backend.ts';
import { type BucketPath, formatUri } from '../uri.ts';
import { cloudError } from './cloud-errors.ts';
import { type ObjectStore, PART_BYTES } from './object-store.ts';

const RETRY_WAITS_MS = [200, 800, 3000];
/** Content-Encoding is stored as it was given, and often holds something harmless, such as `utf-8`. */
const COMPRESSION = /\b(?:gzip|br|deflate|zstd|compress)\b/i;

/** A cloud as a backend. Its SDK is loaded by the first call. */
export function cloudBackend(connect: () => Promise<ObjectStore>): Backend {
  let connected: Promise<ObjectStore> | undefined;

  /** Every call is repeatable, so one that may pass is tried again. */
  async function call<Result>(
    path: BucketPath,
    action: Action,
    work: (store: ObjectStore) => Promise<Result>,
  ): Promise<Result> {
    connected ??= connect();
    const store = await connected;
    for (let attempt = 0; ; attempt++) {
      try {
        return await work(store);
      } catch (error) {
        const failure = cloudError(store, formatUri(path), action, error);
        const wait = RETRY_WAITS_MS[attempt];
        if (failure.fault !== 'unavailable' || wait === undefined) throw failure;
        await sleep(wait * (0.5 + Math.random() / 2));
      }
    }
  }

  return {
    async size(path) {
      return (await call(path, 'read', (store) => store.open(path)).catch(ignoreMissing))?.size;
    },

    // In ranges, because a job under a quota can take hours between two chunks, and no connection idles that long.
    async *read(path) {
      const object = await call(path, 'read', (store) => store.open(path));
      const [compression] = COMPRESSION.exec(object.contentEncoding ?? '') ?? [];
      if (compression) {
        // Its size says nothing of its content's, so no limit could be held.
        const reason = `it is stored with ${compression} encoding. Upload it uncompressed.`;
        throw new StorageError(formatUri(path), 'invalid', reason);
      }
      for (let start = 0; start < object.size; start += PART_BYTES) {
        const end = Math.min(object.size, start + PART_BYTES);
        yield await call(path, 'read', async () => ofLength(await object.read(start, end), end - start));
      }
    },

    // Staged on disk, so that a failed or killed job leaves nothing in the bucket to pay for.
    write(path) {
      async function publish(file: string): Promise<void> {
        const upload = { file, size: (await stat(file)).size, contentType: contentTypeOf(path.key) };
        await call(path, 'written', (store) => store.put(path, upload));
      }
      return stagedOutput(
        formatUri(path),
        () => beginDraftFile({ folder: tmpdir(), mode: 0o600, publish }),
        (error) => fileError(formatUri(path), 'staged in the temporary folder', error),
      );
    },

    async *list(prefix) {
      let token: string | undefined;
      do {
        const { keys, next } = await call(prefix, 'listed', (store) => store.page(prefix, token));
        yield* keys;
        token = next;
      } while (token);
    },

    async delete(path) {
      await call(path, 'deleted', (store) => store.delete(path)).catch(ignoreMissing);
    },

    close() {
      connected?.then((store) => store.close?.()).catch(() => undefined);
    },
  };
}

function ignoreMissing(error: unknown): undefined {
  if (error instanceof StorageError && error.fault === 'not-found') return undefined;
  throw error;
}

/** A proxy can cut a body short, or pass over the range. */
function ofLength(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length === length) return bytes;
  throw Object.assign(new Error('The body has the wrong length.'), { code: 'WRONG_LENGTH' });
}

function contentTypeOf(key: string): string {
  const type = formatOfFile(key)?.mimeTypes?.[0] ?? 'application/octet-stream';
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}
