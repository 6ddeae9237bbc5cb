import { createReadStream, createWriteStream } from 'node:fs';
import { rename, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { makeFolder } from '../core/folders.ts';
import type { Output } from '../engine/types.ts';
import { beginDraftFile } from './draft-file.ts';
import { fileError, ifPresent } from './file-errors.ts';
import { realPathOf } from './real-path.ts';
import { beginSmallFile } from './small-file.ts';
import { type Staging, stagedOutput } from './staged-output.ts';

/** Writes a file atomically. Its folders are made at `commit`, a link is written through, and a mode is kept. */
export function fileOutput(path: string): Output {
  const absolute = resolve(path);
  return stagedOutput(
    path,
    async () => beginSmallFile(absolute, () => begin(absolute)),
    (error) => fileError(path, 'written', error),
  );
}

async function begin(path: string): Promise<Staging> {
  const old = await ifPresent(stat(path));
  if (old && !old.isFile()) {
    // A device or a pipe, such as /dev/null, must be written to and not replaced.
    return beginDraftFile({
      folder: tmpdir(),
      mode: 0o600,
      publish: (draft) => pipeline(createReadStream(draft), createWriteStream(path)),
    });
  }
  const real = await realPathOf(path);
  return beginDraftFile({
    folder: real.existing === real.path ? dirname(real.path) : real.existing,
    mode: old && old.mode & 0o777,
    async publish(draft) {
      await makeFolder(dirname(real.path));
      await rename(draft, real.path);
    },
  });
}

/** Writes a whole file atomically. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const output = fileOutput(path);
  await output.write(typeof content === 'string' ? Buffer.from(content) : content);
  await output.commit();
}
