import { fstatSync, writeFileSync } from 'node:fs';
import { UsageError } from '../core/errors.ts';
import type { Output } from '../engine/types.ts';
import { fileError } from '../files/file-errors.ts';

const NAME = 'standard output';

/** Holds a translation back until it is whole. */
export function standardOutput(): Output {
  const chunks: Uint8Array[] = [];
  return {
    name: NAME,
    write: async (chunk) => void chunks.push(chunk),
    discard: async () => void chunks.splice(0),
    async commit() {
      const bytes = Buffer.concat(chunks.splice(0));
      if (process.stdout.isTTY && bytes.includes(0)) {
        throw new UsageError('Its translation is not text, and would garble the terminal. Name a file with -o.');
      }
      await writeAll(bytes).catch((error: unknown) => Promise.reject(fileError(NAME, 'written', error)));
    },
  };
}

async function writeAll(bytes: Uint8Array): Promise<void> {
  const { fd, isTTY } = process.stdout;
  const kind = fstatSync(fd);
  // Node.js's stream does not notice when a file takes only a part of a write, as on a disk that fills.
  if (kind.isFile() || (kind.isCharacterDevice() && !isTTY)) writeFileSync(fd, bytes);
  else await new Promise((written) => process.stdout.write(bytes, written));
}
