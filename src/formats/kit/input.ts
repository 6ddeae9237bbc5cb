import { createReadStream, readFileSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { codeOf, InputError, messageOf, type Place } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import type { Input } from '../format.ts';

const CHUNK_BYTES = 2 ** 20;
/** A file of up to this size is read or written in less time than it takes to hand the work to another thread. */
export const SMALL_FILE_BYTES = 2 ** 16;

export function bytesInput(name: string, data: Uint8Array | string): Input {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  return {
    name,
    size: bytes.length,
    bytes: async () => bytes,
    async *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    },
  };
}

export async function fileInput(path: string): Promise<Input> {
  const { size } = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  return sizedFileInput(path, size);
}

/** For a file whose size is known already. */
export function sizedFileInput(path: string, size: number): Input {
  const refuse = (error: unknown): never => {
    throw unreadable(path, error);
  };
  // A pipe gives its size as zero, and may keep its reader waiting.
  const isSmall = size > 0 && size <= SMALL_FILE_BYTES;
  const read = async (): Promise<Uint8Array> => (isSmall ? readFileSync(path) : readFile(path));
  return {
    name: path,
    size,
    bytes: () => read().catch(refuse),
    async *chunks() {
      try {
        yield* isSmall ? [await read()] : createReadStream(path, { highWaterMark: CHUNK_BYTES });
      } catch (error) {
        refuse(error);
      }
    },
  };
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path.',
  ENOTDIR: 'there is no such file. Check the path.',
  EACCES: 'permission to read it is denied. Check its owner and mode.',
  EISDIR: 'this is a folder. Name a file in it.',
};

function unreadable(file: string, error: unknown): InputError {
  const reason = REASONS[codeOf(error) ?? ''] ?? `it cannot be read (${messageOf(error)}).`;
  return new InputError({ file }, reason, { code: 'unreadable-file', cause: error });
}

/** Refuses a file past a format's limit before any of it is read. */
export function checkSize(input: Input, maxBytes: number): void {
  if (input.size <= maxBytes) return;
  const megabytes = (bytes: number): string => `${formatCount(Math.ceil(bytes / 2 ** 20))} MB`;
  throw new InputError(
    { file: input.name },
    `it is ${megabytes(input.size)}, and the limit for its format is ${megabytes(maxBytes)}. Split it into smaller files.`,
    { code: 'file-too-large' },
  );
}

export function tooMany(place: Place, most: number, things: string): InputError {
  return new InputError(place, `it holds more than ${formatCount(most)} ${things}. Split it into smaller files.`, {
    code: 'file-too-large',
  });
}

/** Where a global pattern matches once more than it may, if it does. It tells what a parser could not hold, before it tries. */
export function pastCount(text: string, pattern: RegExp, most: number): number | undefined {
  if (text.length <= most) return undefined;
  let count = 0;
  for (const { index } of text.matchAll(pattern)) if (++count > most) return index;
  return undefined;
}
