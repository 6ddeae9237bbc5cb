import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Output } from '../../../engine/types.ts';
import { fileError } from '../../../files/file-errors.ts';

const MEMORY_BYTES = 2 ** 20;

/** Holds an output to be read back: in memory while it is small, then in a file that has no name to leave behind. */
export class Spool implements Output {
  readonly name = 'a temporary file';
  /** Each write as it came, or its place in the file. */
  #pieces: (Uint8Array | { readonly at: number; readonly length: number })[] = [];
  #bytes = 0;
  #file: FileHandle | undefined;
  #fileBytes = 0;

  async write(chunk: Uint8Array): Promise<void> {
    this.#bytes += chunk.length;
    if (this.#bytes <= MEMORY_BYTES) {
      this.#pieces.push(chunk);
      return;
    }
    try {
      this.#file ??= await namelessFile();
      await this.#file.appendFile(chunk);
    } catch (error) {
      throw fileError(this.name, 'written', error);
    }
    this.#pieces.push({ at: this.#fileBytes, length: chunk.length });
    this.#fileBytes += chunk.length;
  }

  /** Each write must have ended at the end of a line. */
  async *lines(): AsyncGenerator<string, undefined> {
    for (const piece of this.#pieces) {
      const bytes = Buffer.alloc(piece.length);
      if (piece instanceof Uint8Array) bytes.set(piece);
      else await this.#file?.read(bytes, 0, piece.length, piece.at);
      yield* bytes.toString().split('\n').slice(0, -1);
    }
  }

  async commit(): Promise<void> {}

  async discard(): Promise<void> {
    this.#pieces = [];
    await this.#file?.close();
  }
}

async function namelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `wordferry-${randomUUID()}`);
  const file = await open(path, 'ax+', 0o600);
  await unlink(path);
  return file;
}
