import { accessSync, constants, lstatSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { cached } from '../../core/collections.ts';
import { fileError } from '../../files/file-errors.ts';
import { type RealPath, realPathOf } from '../../files/real-path.ts';
import { isUri, statOf } from '../storage.ts';
import { absolute } from './output-pattern.ts';

/** Answers questions about many paths, and asks the disk once for each folder. */
export class DiskPaths {
  readonly #folders = new Map<string, Promise<RealPath>>();
  readonly #folderFaults = new Map<string, unknown>();

  /** One name for each file, whatever links lead to it. */
  async identityOf(path: string): Promise<string> {
    if (isUri(path)) return absolute(path);
    const real = await this.#realPath(resolve(path));
    // The disks of other systems usually ignore case.
    return process.platform === 'linux' ? real.path : real.path.toLowerCase();
  }

  /** Why a file cannot be written there, if that can be told beforehand. */
  async writeFault(path: string): Promise<unknown> {
    if (isUri(path)) return undefined;
    const real = await this.#realPath(resolve(path));
    const found = real.existing === real.path ? statOf(real.path) : undefined;
    if (found?.isDirectory()) return fileError(path, 'written', systemError('EISDIR'));
    // A device or a pipe is written to where it stands.
    if (found && !found.isFile()) return undefined;
    const folder = found ? dirname(real.path) : real.existing;
    const fault = cached(this.#folderFaults, folder, () => folderFault(folder));
    return fault ? fileError(path, 'written', fault) : undefined;
  }

  async #realPath(path: string): Promise<RealPath> {
    const parent = dirname(path);
    if (parent === path) return { path, existing: path };
    const folder = await cached(this.#folders, parent, () => this.#realPath(parent));
    const inFolder = folder.path === parent ? path : join(folder.path, basename(path));
    const entry = folder.existing === folder.path ? entryAt(inFolder) : undefined;
    if (entry === 'link') return follow(inFolder);
    return { path: inFolder, existing: entry ? inFolder : folder.existing };
  }
}

function follow(path: string): Promise<RealPath> {
  return realPathOf(path).catch(() => ({ path, existing: dirname(path) }));
}

function entryAt(path: string): 'link' | 'other' | undefined {
  try {
    const found = lstatSync(path, { throwIfNoEntry: false });
    return found && (found.isSymbolicLink() ? 'link' : 'other');
  } catch {
    return undefined;
  }
}

function folderFault(folder: string): unknown {
  if (statOf(folder)?.isDirectory() === false) return systemError('ENOTDIR');
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return null;
  } catch (error) {
    return error;
  }
}

function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}
