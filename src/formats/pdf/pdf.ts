import { createReadStream } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError, UsageError } from '../../core/errors.ts';
import type { Format, Input, Translation } from '../format.ts';
import { checkSize } from '../kit/input.ts';
import { MAX_FILE_BYTES } from './limits.ts';
import { Refusal } from './refusal.ts';
import { runInPool } from './threads/pool.ts';
import { TemporaryFolder } from './threads/temporary-folder.ts';
import { Workspace } from './workspace.ts';

/** A large file's output is handed over in slices of this size, so that it is never in memory whole. */
const SLICE_BYTES = 16 * 2 ** 20;

/** The first document has all the segments, and writes the whole output to disk. Any others only pass more of it on. */
export const pdfFormat: Format = {
  async *read(input, context) {
    const { source, options, signal } = context;
    checkSize(input, MAX_FILE_BYTES);
    if (options.convertTo && options.convertTo !== 'docx') {
      throw new UsageError(`A PDF cannot be converted to ${options.convertTo}. The only conversion is to docx.`);
    }
    const temporary = await TemporaryFolder.create();
    const release = temporary.hold();
    try {
      const folder = temporary.path;
      await writeFile(new Workspace(folder).sourcePdf, input.chunks());
      const { segments, pages } = await naming(input, runInPool('read', { folder, source, options }, context, signal));
      const last = Math.floor(input.size / SLICE_BYTES);
      const outputOf = (target: string): string => join(folder, `output-${encodeURIComponent(target)}`);
      const slice = async (index: number, target: string): Promise<Uint8Array> => {
        const end = index < last ? (index + 1) * SLICE_BYTES - 1 : undefined;
        const bytes = await buffer(
          createReadStream(outputOf(target), { start: index * SLICE_BYTES, end, highWaterMark: 2 ** 20 }),
        );
        if (index === last) await rm(outputOf(target));
        return bytes;
      };
      const write = async (translation: Translation): Promise<Uint8Array> => {
        const { target } = translation;
        const translations = segments.map((segment) => translation.of(segment));
        const request = { folder, output: outputOf(target), target, options, pages, translations };
        const reporter = { warn: translation.warn.bind(translation), progress: context.progress.bind(context) };
        await naming(input, runInPool('write', request, reporter, signal));
        return slice(0, target);
      };
      yield { segments, pages, write, close: temporary.hold() };
      for (let index = 1; index <= last; index++) {
        yield { segments: [], write: ({ target }) => slice(index, target), close: temporary.hold() };
      }
    } finally {
      await release();
    }
  },
};

function naming<Result>(input: Input, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    throw error instanceof Refusal
      ? new InputError({ file: input.name }, error.diagnostic.message, error.diagnostic)
      : error;
  });
}
