import { basename, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { StorageError } from '../../files/storage-error.ts';
import type { Input } from '../../formats/format.ts';
import { bytesInput, fileInput, sizedFileInput } from '../../formats/kit/input.ts';
import { isUri, type RemoteFiles, type Storage, statOf } from '../storage.ts';

const WILDCARD = /[*?[{]/;
/** Folders that hold nobody's content, and may hold a million files. */
const NEVER_ENTERED = ['**/node_modules/**', '**/.*/*/**', '**/.*/*'];

/** An input that a pattern led to. */
export interface FoundInput {
  readonly input: Input;
  /** What `{path}` stands for: its path below the folder that was named. */
  readonly path: string;
  /** `inline` is no file, as standard input is not. */
  readonly how: 'named' | 'glob' | 'folder' | 'inline';
}

/** What one path, glob or URI names. An input that cannot be found fails when it is read, so that the others go on. */
export async function findInputs(pattern: string, storage: Storage, exclude: readonly string[]): Promise<FoundInput[]> {
  try {
    const excluded = exclude.map((glob) => glob.replace(/^\.\/|\/$/g, '')).flatMap((glob) => [glob, `${glob}/**`]);
    return await (isUri(pattern) ? inBucket(pattern, excluded, storage.remote) : onDisk(pattern, excluded));
  } catch (error) {
    return [unreadable(pattern, error)];
  }
}

/** Stands for a pattern that gave nothing to translate. */
export function nothingAt(pattern: string): FoundInput {
  const hint = { option: 'format', text: 'Check the path, or give {option}.' };
  const error = new InputError({ file: pattern }, 'no file of a known format is there.', { code: 'no-input', hint });
  return unreadable(pattern, error);
}

async function onDisk(pattern: string, excluded: readonly string[]): Promise<FoundInput[]> {
  const kind = statOf(pattern);
  if (kind ? !kind.isDirectory() : !WILDCARD.test(pattern)) {
    const file = await fileInput(pattern);
    // A pipe tells no size, and can be read only once.
    const input = kind?.isFile() ? file : bytesInput(pattern, await file.bytes());
    return [{ input, path: basename(pattern), how: 'named' }];
  }
  const { glob } = await import('tinyglobby');
  const folder = kind ? pattern : folderOf(pattern);
  const ignore = kind ? [...NEVER_ENTERED, ...excluded] : [...excluded];
  const options = { cwd: folder || '.', dot: Boolean(kind), expandDirectories: false, ignore };
  const paths = (await glob(kind ? '**' : pattern.slice(folder.length), options)).sort();
  return paths.map((path) => {
    const name = join(folder, path);
    return { input: sizedFileInput(name, Number(statOf(name)?.size ?? 0)), path, how: kind ? 'folder' : 'glob' };
  });
}

async function inBucket(pattern: string, excluded: readonly string[], buckets: RemoteFiles): Promise<FoundInput[]> {
  const isFolder = pattern.endsWith('/') || pattern.split('/').length === 3 || (await onlyHoldsFiles(pattern, buckets));
  const folder = isFolder ? pattern.replace(/\/?$/, '/') : folderOf(pattern);
  const found: FoundInput[] = [];
  for await (const input of isFolder ? buckets.list(folder) : buckets.match(pattern)) {
    const how = isFolder ? 'folder' : input.name === pattern ? 'named' : 'glob';
    found.push({ input, path: input.name.slice(folder.length), how });
  }
  const unwanted = new Set<string>();
  for (const glob of excluded) {
    if (!WILDCARD.test(glob)) unwanted.add(folder + glob);
    else for await (const { name } of buckets.match(folder + glob)) unwanted.add(name);
  }
  return found.filter(({ input }) => !unwanted.has(input.name));
}

/** A bucket has no folders, but a name with files below it and none of its own is meant as one. */
async function onlyHoldsFiles(uri: string, buckets: RemoteFiles): Promise<boolean> {
  if (WILDCARD.test(uri)) return false;
  try {
    await buckets.input(uri);
    return false;
  } catch (error) {
    if (!(error instanceof StorageError && error.fault === 'not-found')) throw error;
    for await (const _ of buckets.list(`${uri}/`)) return true;
    throw error;
  }
}

/** The folders before the first wildcard, with their last slash. */
function folderOf(pattern: string): string {
  const wildcard = pattern.search(WILDCARD);
  return pattern.slice(0, pattern.lastIndexOf('/', wildcard < 0 ? undefined : wildcard) + 1);
}

function unreadable(name: string, error: unknown): FoundInput {
  const fail = (): Promise<never> => Promise.reject(error);
  const chunks: Input['chunks'] = () => ({ [Symbol.asyncIterator]: () => ({ next: fail }) });
  return { input: { name, size: 0, bytes: fail, chunks }, path: basename(name), how: 'named' };
}
