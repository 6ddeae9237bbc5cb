import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { ifPresent } from './file-errors.ts';

const MAX_LINKS = 8;

export interface RealPath {
  /** With no link in it. */
  readonly path: string;
  /** The longest part of it that exists. */
  readonly existing: string;
}

/** Where an absolute path leads, though the file, its folders or a link's target do not exist yet. */
export async function realPathOf(path: string, linksLeft = MAX_LINKS): Promise<RealPath> {
  const real = await ifPresent(realpath(path));
  if (real !== undefined || dirname(path) === path) return { path: real ?? path, existing: real ?? path };
  const folder = await realPathOf(dirname(path), linksLeft);
  const inFolder = join(folder.path, basename(path));
  const target = await readlink(inFolder).catch(() => undefined);
  if (target === undefined) return { path: inFolder, existing: folder.existing };
  if (linksLeft === 0) throw Object.assign(new Error('Too many links.'), { code: 'ELOOP' });
  return realPathOf(resolve(folder.path, target), linksLeft - 1);
}
