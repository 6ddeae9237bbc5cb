import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { UsageError } from '../../core/errors.ts';
import { shortHash } from '../../core/hash.ts';
import { numberAt, parseJson } from '../../core/json.ts';
import type { Environment } from '../provider.ts';
import { fullName } from './catalogue.ts';
import type { ModelFacts } from './model-files.ts';

export const MANIFEST_FILE = 'model.json';
/** Raised when converted files change, so that older ones are made again. */
export const CACHE_FORMAT = 1;

const HUB_NAME = /^(\w[\w.-]*\/\w[\w.-]*)(?:@(\w[\w./-]*))?$/;

/** Where a model is published. `name` is its name on the hub, or its folder's whole path. */
export type ModelOrigin =
  | { readonly name: string; readonly repository: string; readonly revision: string | undefined }
  | { readonly name: string; readonly fingerprint: string };

export interface Manifest extends ModelFacts {
  readonly format: number;
  readonly name: string;
  readonly commit?: string;
  readonly licence?: string;
}

/** A model that is converted and ready to load. */
export interface CachedModel extends Manifest {
  readonly folder: string;
  readonly bytes: number;
}

/** A folder wins over a hub name of the same spelling. */
export function originOf(typed: string): ModelOrigin {
  const name = fullName(typed);
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory()) {
    const files = readdirSync(name)
      .sort()
      .map((file) => [file, statSync(join(name, file), { throwIfNoEntry: false })] as const);
    const stamps = files.flatMap(([file, stats]) => (stats?.isFile() ? [[file, stats.size, stats.mtimeMs]] : []));
    return { name: resolve(name), fingerprint: shortHash(JSON.stringify([resolve(name), stamps])) };
  }
  const [, repository, revision] = HUB_NAME.exec(name) ?? [];
  if (repository) return { name, repository, revision };
  throw new UsageError(`"${typed}" is neither a folder nor the name of a model on the Hugging Face hub.`, {
    hint: { option: 'model', text: 'Give {option} a name such as Helsinki-NLP/opus-mt-en-de, or m2m100.' },
  });
}

/** The models on this machine, each in a folder of its own. A folder appears whole or not at all. */
export class ModelCache {
  readonly root: string;

  constructor(env: Environment) {
    this.root = env.WORDFERRY_MODELS
      ? resolve(env.WORDFERRY_MODELS)
      : join(userCacheFolder(env), 'wordferry', 'models');
  }

  folderOf(origin: ModelOrigin): string {
    return join(
      this.root,
      'repository' in origin ? origin.name.replaceAll('/', '--') : `${basename(origin.name)}--${origin.fingerprint}`,
    );
  }

  /** A folder that was copied out of a cache is ready as it is. */
  find(origin: ModelOrigin): CachedModel | undefined {
    return ('fingerprint' in origin ? readModel(origin.name) : undefined) ?? readModel(this.folderOf(origin));
  }

  list(): CachedModel[] {
    const folders = existsSync(this.root) ? readdirSync(this.root).sort() : [];
    return folders.flatMap((folder) => (folder.endsWith('.partial') ? [] : (readModel(join(this.root, folder)) ?? [])));
  }

  /** Also removes an unfinished download. Returns whether there was anything to remove. */
  async remove(typed: string): Promise<boolean> {
    const name = fullName(typed);
    const converted = this.list().filter((model) => model.name === name || model.name === resolve(name));
    const unfinished = HUB_NAME.test(name) ? [join(this.root, `${name.replaceAll('/', '--')}.partial`)] : [];
    const folders = [...converted.map((model) => model.folder), ...unfinished.filter((folder) => existsSync(folder))];
    for (const folder of folders) await rm(folder, { recursive: true, force: true });
    return folders.length > 0;
  }
}

function readModel(folder: string): CachedModel | undefined {
  try {
    const manifest = parseJson(readFileSync(join(folder, MANIFEST_FILE), 'utf8'));
    if (numberAt(manifest, 'format') !== CACHE_FORMAT) return undefined;
    const bytes = readdirSync(folder).reduce((total, file) => total + statSync(join(folder, file)).size, 0);
    return { ...(manifest as Manifest), folder, bytes };
  } catch {
    return undefined;
  }
}

function userCacheFolder(env: Environment): string {
  if (process.platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'cache');
  // The XDG specification says to ignore a relative path.
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return env.XDG_CACHE_HOME;
  const user = env.HOME || homedir();
  return process.platform === 'darwin' ? join(user, 'Library', 'Caches') : join(user, '.cache');
}
