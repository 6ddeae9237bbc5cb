import { stat } from 'node:fs/promises';
import { basename, isAbsolute, join, posix, relative } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Buckets } from '../../buckets/buckets.ts';
import { isBucketUri } from '../../buckets/uri.ts';
import { InputError } from '../../core/errors.ts';
import { StorageError } from '../../files/storage-error.ts';
import type { Input } from '../../formats/format.ts';
import { bytesInput, fileInput } from '../../formats/kit/input.ts';
import { formatNamed, formatOfFile } from '../../formats/registry.ts';
import { counted } from '../terminal.ts';

const WILDCARD = /[*?[{]/;
const NEVER_CONTENT = /(?:^|\/)(?:node_modules\/|wordferry\.(?:yaml|lock)$|package(?:-lock)?\.json$|~\$)/;

/** An input, and what `{path}` stands for. */
export interface Found {
  readonly input: Input;
  readonly path: string;
  /** It was met in a folder or by a glob, and not named. */
  readonly isListed: boolean;
  /** It is no file: a TEXT argument or standard input. */
  readonly isInline?: boolean;
}

export interface FindOptions {
  readonly buckets: Buckets;
  readonly format: string | undefined;
  warn(message: string): void;
}

export function textInput(words: readonly string[]): Found {
  return { input: bytesInput('text', `${words.join(' ')}\n`), path: 'text.txt', isListed: false, isInline: true };
}

export async function standardInput(): Promise<Found> {
  const input = bytesInput('standard input', await buffer(process.stdin));
  return { input, path: 'input.txt', isListed: false, isInline: true };
}

/** What one `-f` names. Where that is nothing, an input that fails when it is read, so that the others go on. */
export async function findInputs(pattern: string, options: FindOptions): Promise<Found[]> {
  if (pattern === '-') return [await standardInput()];
  try {
    const found = await (isBucketUri(pattern) ? inBucket(pattern, options) : onDisk(pattern, options));
    if (found.length > 0) return found;
    throw new InputError({ file: pattern }, 'no file of a known format is there. Check the path, or give --format.');
  } catch (error) {
    return [{ input: unreadable(pattern, error), path: basename(pattern), isListed: false }];
  }
}

async function onDisk(pattern: string, options: FindOptions): Promise<Found[]> {
  const kind = await stat(pattern).catch(() => undefined);
  if (kind ? !kind.isDirectory() : !WILDCARD.test(pattern)) {
    const file = await fileInput(pattern);
    // A pipe tells no size, and can be read only once.
    const input = kind?.isFile() ? file : bytesInput(pattern, await file.bytes());
    return [{ input, path: basename(pattern), isListed: false }];
  }
  const { glob } = await import('tinyglobby');
  const folder = kind ? pattern : folderOf(pattern);
  const matches = await (kind
    ? glob('**', { cwd: pattern, ignore: '**/node_modules/**' })
    : glob(pattern, { expandDirectories: false, absolute: isAbsolute(pattern) }));
  const paths = matches.map((match) => (kind ? match : relative(folder, match))).sort();
  const found: Found[] = [];
  for (const path of kind ? readableOf(pattern, paths, options) : paths) {
    const name = join(folder, path);
    found.push({ input: await fileInput(name).catch((error) => unreadable(name, error)), path, isListed: true });
  }
  return found;
}

async function inBucket(pattern: string, options: FindOptions): Promise<Found[]> {
  const isFolder = pattern.endsWith('/') || pattern.split('/').length === 3 || (await onlyHoldsFiles(pattern, options));
  const folder = isFolder ? pattern.replace(/\/?$/, '/') : folderOf(pattern);
  const found = new Map<string, Found>();
  for await (const input of isFolder ? options.buckets.list(folder) : options.buckets.match(pattern)) {
    const path = input.name.slice(folder.length);
    found.set(path, { input, path, isListed: input.name !== pattern });
  }
  const paths = isFolder ? readableOf(pattern, [...found.keys()], options) : [...found.keys()];
  return paths.flatMap((path) => found.get(path) ?? []);
}

/** A bucket has no folders, but a name with files below it and none of its own is meant as one. */
async function onlyHoldsFiles(uri: string, { buckets }: FindOptions): Promise<boolean> {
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

/** A folder holds images and code too, which must not be read as plain text. */
function readableOf(folder: string, all: readonly string[], { format, warn }: FindOptions): string[] {
  const paths = all.filter((path) => !NEVER_CONTENT.test(path));
  const wanted = format === undefined ? undefined : formatNamed(format);
  const readable = new Set(paths.filter((path) => (wanted ? formatOfFile(path) === wanted : formatOfFile(path))));
  if (wanted && readable.size === 0) return paths;
  const left = paths.filter((path) => !readable.has(path));
  if (left.length > 0) {
    const kinds = [...new Set(left.map((path) => posix.extname(path) || posix.basename(path)))].slice(0, 8).join(', ');
    warn(
      `${folder}: ${counted(left.length, 'file')} of other formats left out (${kinds}). Name one with -f to translate it.`,
    );
  }
  return [...readable];
}

function unreadable(name: string, error: unknown): Input {
  const fail = (): Promise<never> => Promise.reject(error);
  return { name, size: 0, bytes: fail, chunks: () => ({ [Symbol.asyncIterator]: () => ({ next: fail }) }) };
}
