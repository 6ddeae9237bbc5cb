import { fstatSync, writeFileSync } from 'node:fs';
import { codeOf, UsageError } from '../core/errors.ts';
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
  if (isRedirectedToFile()) writeFileSync(process.stdout.fd, bytes);
  else await new Promise((written) => process.stdout.write(bytes, written));
}

/** Ends the process if anything else that it prints cannot be written whole. `report` sets the exit status. */
export function guardStandardOutput(report: (error: unknown) => void): void {
  const end = (error: unknown): never => {
    // A reader that has seen enough, as `head` has, is no failure.
    if (codeOf(error) !== 'EPIPE') report(fileError(NAME, 'written', error));
    process.exit();
  };
  process.stdout.on('error', end);
  if (!isRedirectedToFile()) return;
  process.stdout._write = (chunk: Uint8Array, _encoding, done) => {
    try {
      writeFileSync(process.stdout.fd, chunk);
    } catch (error) {
      end(error);
    }
    done();
  };
}

/** Node.js's stream does not notice when a file takes only a part of a write, as on a disk that fills. */
function isRedirectedToFile(): boolean {
  const kind = fstatSync(process.stdout.fd);
  return kind.isFile() || (kind.isCharacterDevice() && !process.stdout.isTTY);
}
