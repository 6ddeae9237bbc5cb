import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { OptionValues } from 'commander';
import type { Buckets } from '../../buckets/buckets.ts';
import { isBucketUri } from '../../buckets/uri.ts';
import type { DocumentJob } from '../../engine/types.ts';
import { fileOutput } from '../../files/file-output.ts';
import { StorageError } from '../../files/storage-error.ts';
import { fileInput } from '../../formats/kit/input.ts';
import { LOCK_FILE } from '../../project/update/lock.ts';
import type { Places } from '../../project/update/types.ts';
import type { Updater } from '../../project/update/updater.ts';
import { counted } from '../terminal.ts';
import type { Listed } from './documents.ts';

/** Beside the project's settings. */
export function lockPath({ config }: OptionValues): string {
  return config ? join(dirname(config), LOCK_FILE) : LOCK_FILE;
}

export function placesOf(buckets: Buckets): Places {
  return {
    async read(path) {
      if (isBucketUri(path)) return buckets.input(path).catch(unlessAbsent);
      // Whatever is wrong with the path is reported when it is written.
      const found = await stat(path).catch(() => undefined);
      return found?.isFile() ? fileInput(path) : undefined;
    },
    write: (path) => (isBucketUri(path) ? buckets.output(path) : fileOutput(path)),
  };
}

function unlessAbsent(error: unknown): undefined {
  if (error instanceof StorageError && error.fault === 'not-found') return undefined;
  throw error;
}

/** The documents, narrowed to what their outputs lack. */
export async function outstanding(
  documents: readonly Listed[],
  updater: Updater,
): Promise<(Omit<DocumentJob, 'output'> & Pick<Listed, 'paths'>)[]> {
  const left = [];
  for (const document of documents) {
    const job = document.paths.size > 0 ? await updater.prepare(document) : document;
    if (job) left.push({ ...job, paths: document.paths });
  }
  return left;
}

export function keptLine({ translations, files }: Updater['kept']): string | undefined {
  const kept = [translations > 0 && counted(translations, 'translation'), files > 0 && counted(files, 'file')];
  return kept.some(Boolean)
    ? `Already up to date: ${kept.filter(Boolean).join(' and ')}. --force translates again.`
    : undefined;
}
