import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { UsageError } from '../core/errors.ts';
import type { Output } from '../engine/types.ts';
import { fileError } from '../files/file-errors.ts';
import { fileOutput } from '../files/file-output.ts';
import { StorageError } from '../files/storage-error.ts';
import type { Input } from '../formats/format.ts';
import { sizedFileInput } from '../formats/kit/input.ts';

/** Files that are named by URIs, as `openBuckets` gives them. */
export interface RemoteFiles {
  input(uri: string): Promise<Input>;
  output(uri: string): Output;
  /** Every file whose URI starts with `prefix`. */
  list(prefix: string): AsyncIterable<Input>;
  /** The file of that very name, else those that match it as a wildcard. */
  match(pattern: string): AsyncIterable<Input>;
  delete(uri: string): Promise<void>;
}

/** A file as it was found. */
export interface StoredFile extends Input {
  /** Differs after the file has been saved again. */
  readonly version: string;
}

/** What is used of Node.js's own stats. The published types must compile where those of Node.js are not installed. */
export interface PathStats
  extends Readonly<Record<'dev' | 'ino' | 'size' | 'mtimeMs' | 'mtimeNs' | 'ctimeNs', bigint>> {
  isFile(): boolean;
  isDirectory(): boolean;
}

export function isUri(path: string): boolean {
  return /^(?:gs|s3):\/\//i.test(path);
}

/** Where a project's files lie: on the disk, or in buckets. */
export class Storage {
  readonly #remote: RemoteFiles | undefined;

  constructor(remote?: RemoteFiles) {
    this.#remote = remote;
  }

  get remote(): RemoteFiles {
    if (this.#remote) return this.#remote;
    const hint = { option: 'buckets', text: 'Pass openBuckets() as {option}.' };
    throw new UsageError('The project has files in a bucket, and no way to reach them.', { hint });
  }

  /** Undefined if no regular file is there. */
  async find(path: string): Promise<StoredFile | undefined> {
    if (isUri(path)) {
      const input = await this.remote.input(path).catch(unlessAbsent);
      return input && { ...input, version: String(input.size) };
    }
    const found = statOf(path);
    if (!found?.isFile()) return undefined;
    return { ...sizedFileInput(path, Number(found.size)), version: `${found.ino} ${found.size} ${found.mtimeNs}` };
  }

  output(path: string): Output {
    return isUri(path) ? this.remote.output(path) : fileOutput(path);
  }

  async remove(path: string): Promise<void> {
    if (isUri(path)) return this.remote.delete(path);
    await rm(path, { force: true }).catch((error: unknown) => Promise.reject(fileError(path, 'deleted', error)));
  }
}

/** Undefined if nothing can be seen there. Whatever is wrong with the path is reported when it is used. */
export function statOf(path: string): PathStats | undefined {
  try {
    // One call on the spot costs a tenth of one through the thread pool, and a project makes thousands.
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function unlessAbsent(error: unknown): undefined {
  if (error instanceof StorageError && error.fault === 'not-found') return undefined;
  throw error;
}
