import { createReadStream, type Stats } from 'node:fs';
import { readdir, realpath, rename, stat, unlink } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { makeFolder } from '../core/folders.ts';
import { beginDraftFile } from '../files/draft-file.ts';
import { isDraft } from '../files/drafts.ts';
import { fileError, ifPresent } from '../files/file-errors.ts';
import { realPathOf } from '../files/real-path.ts';
import { stagedOutput } from '../files/staged-output.ts';
import { noSuchFile, StorageError } from '../files/storage-error.ts';
import type { Backend, ListedKey } from './backend.ts';
import { type BucketPath, formatUri } from './uri.ts';

const CHUNK_BYTES = 2 ** 20;

/** Each folder in `folder` is a bucket. */
export function localBackend(folder: string): Backend {
  const buckets = resolve(folder);

  async function rootOf(path: BucketPath): Promise<string> {
    const root = await ifPresent(realpath(join(buckets, path.bucket)));
    if (root !== undefined && (await stat(root)).isDirectory()) return root;
    const reason = `there is no bucket "${path.bucket}". Make a folder of that name in the buckets' folder.`;
    throw new StorageError(formatUri(path), 'not-found', reason);
  }

  async function locate(path: BucketPath): Promise<string> {
    const real = await followLinks(await rootOf(path), checkKey(path));
    if (real !== undefined) return real;
    const reason = 'a link in its path leads out of the folder that holds the link. Put a copy in its place.';
    throw new StorageError(formatUri(path), 'denied', reason);
  }

  return {
    async size(path) {
      try {
        return (await fileStats(await locate(path)))?.size;
      } catch (error) {
        throw fileError(formatUri(path), 'read', error);
      }
    },

    async *read(path) {
      try {
        const file = await locate(path);
        if (!(await fileStats(file))) throw noSuchFile(formatUri(path));
        yield* createReadStream(file, { highWaterMark: CHUNK_BYTES });
      } catch (error) {
        throw fileError(formatUri(path), 'read', error);
      }
    },

    write(path) {
      const uri = formatUri(path);
      async function publish(draft: string): Promise<void> {
        // Once more, because a link may have been made since the first write.
        const file = await locate(path);
        await makeFolder(dirname(file));
        await rename(draft, file);
      }
      return stagedOutput(
        uri,
        async () => {
          await locate(path);
          // At the root, so that a crash leaves nothing among a job's outputs.
          return beginDraftFile({ folder: await rootOf(path), durable: true, publish });
        },
        (error) => fileError(uri, 'written', error),
      );
    },

    async *list(prefix) {
      try {
        const folderKey = prefix.key.slice(0, prefix.key.lastIndexOf('/') + 1);
        const start = await locate({ ...prefix, key: folderKey });
        yield* walk(start, folderKey, prefix.key);
      } catch (error) {
        throw fileError(formatUri(prefix), 'listed', error);
      }
    },

    async delete(path) {
      try {
        if (!(await fileStats(await locate(path)))) return;
        // A link goes, and its target stays.
        const parent = await locate({ ...path, key: dirname(path.key) });
        await ifPresent(unlink(join(parent, basename(path.key))));
      } catch (error) {
        throw fileError(formatUri(path), 'deleted', error);
      }
    },
  };
}

function checkKey(path: BucketPath): string {
  if (`/${path.key}`.includes('//')) {
    throw new StorageError(formatUri(path), 'invalid', 'a folder in the path has no name. Remove the doubled slash.');
  }
  if (path.key.split('/').some(isDraft)) {
    throw new StorageError(formatUri(path), 'invalid', 'that name is kept for unfinished files. Choose another.');
  }
  return path.key;
}

/** A key may be granted any folder of a bucket, so a link is followed only within the folder that holds it. */
async function followLinks(root: string, key: string): Promise<string | undefined> {
  const whole = join(root, key);
  if ((await realPathOf(whole)).path === whole) return whole;
  let folder = root;
  for (const name of key.split('/')) {
    const { path } = await realPathOf(join(folder, name));
    if (!isInside(folder, path)) return undefined;
    folder = path;
  }
  return folder;
}

function isInside(folder: string, path: string): boolean {
  return `${path}${sep}`.startsWith(join(folder, sep));
}

/** Pipes and devices are not files of a bucket: reading one might never end. */
async function fileStats(path: string): Promise<Stats | undefined> {
  const stats = await ifPresent(stat(path));
  return stats?.isFile() ? stats : undefined;
}

/** Links to folders are not entered, so a walk ends. */
async function* walk(folder: string, folderKey: string, prefix: string): AsyncIterable<ListedKey> {
  const entries = ((await ifPresent(readdir(folder, { withFileTypes: true }))) ?? [])
    .map((entry) => ({ entry, key: `${folderKey}${entry.name}${entry.isDirectory() ? '/' : ''}` }))
    .filter(({ entry, key }) => key.startsWith(prefix) && !isDraft(entry.name))
    .map(({ entry, key }) => ({ entry, key, order: Buffer.from(key) }))
    .sort((a, b) => a.order.compare(b.order));
  for (const { entry, key } of entries) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      yield* walk(path, key, prefix);
      continue;
    }
    const real = entry.isSymbolicLink() ? await realpath(path).catch(() => undefined) : path;
    const stats = real !== undefined && isInside(folder, real) ? await fileStats(real) : undefined;
    if (stats) yield { key, size: stats.size };
  }
}
