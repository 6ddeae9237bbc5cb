import { rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sum } from '../../core/collections.ts';
import { makeFolder } from '../../core/folders.ts';
import type { PrepareOptions } from '../provider.ts';
import {
  CACHE_FORMAT,
  type CachedModel,
  MANIFEST_FILE,
  type Manifest,
  type ModelCache,
  type ModelOrigin,
} from './cache.ts';
import { pinnedRevision } from './catalogue.ts';
import { downloadFile, sizeOnDisk } from './hub/download.ts';
import { withLock } from './hub/folder-lock.ts';
import type { Hub, HubFile, Snapshot } from './hub/hub.ts';
import { ModelError } from './model-error.ts';
import type { ModelFacts } from './model-files.ts';
import { isNeeded, mainFiles, readConfig } from './published-files.ts';

export interface Installer {
  readonly cache: ModelCache;
  readonly hub: Hub;
  convert(from: string, to: string): Promise<ModelFacts>;
}

/** Downloads a model unless it is a folder, converts it, and puts it into the cache. */
export async function installModel(
  { cache, hub, convert }: Installer,
  origin: ModelOrigin,
  options: PrepareOptions,
): Promise<CachedModel> {
  const { signal } = options;
  const revision = 'repository' in origin && (origin.revision ?? pinnedRevision(origin.repository) ?? 'main');
  const snapshot = revision ? await hub.snapshot(origin.repository, revision, signal) : undefined;
  const folder = cache.folderOf(origin);
  const partial = `${folder}.partial`;
  const download = snapshot && new ModelDownload(hub, snapshot, partial, options);

  await makeFolder(cache.root);
  return withLock(`${folder}.lock`, { signal, onWait: async () => download?.reportDisk() }, async () => {
    const fromAnotherProcess = cache.find(origin);
    if (fromAnotherProcess) return fromAnotherProcess;
    const converted = join(partial, 'converted');
    await makeFolder(converted);
    try {
      await download?.run();
      const facts = await convert(download ? partial : origin.name, converted);
      const manifest: Manifest = {
        format: CACHE_FORMAT,
        name: origin.name,
        commit: snapshot?.commit,
        licence: snapshot?.licence,
        ...facts,
      };
      await writeFile(join(converted, MANIFEST_FILE), JSON.stringify(manifest, null, 2), { flush: true });
    } catch (error) {
      // Anything else may pass, and the next attempt resumes.
      if (error instanceof ModelError) await rm(partial, { recursive: true, force: true });
      throw error;
    }
    await rm(folder, { recursive: true, force: true });
    await rename(converted, folder);
    await rm(partial, { recursive: true, force: true });
    return cache.find(origin) as CachedModel;
  });
}

/** The files of one model on their way into a folder. */
class ModelDownload {
  readonly #hub: Hub;
  readonly #snapshot: Snapshot;
  readonly #folder: string;
  readonly #options: PrepareOptions;
  readonly #files: readonly HubFile[];

  constructor(hub: Hub, snapshot: Snapshot, folder: string, options: PrepareOptions) {
    this.#hub = hub;
    this.#snapshot = snapshot;
    this.#folder = folder;
    this.#options = options;
    const has = (name: string): boolean => snapshot.files.some((file) => file.name === name);
    this.#files = snapshot.files.filter(({ name }) => isNeeded(name, has));
  }

  /** The config comes first, so that a model that cannot run is refused before its weights are fetched. */
  async run(): Promise<void> {
    const config = this.#files.find((file) => file.name === 'config.json');
    if (config) await this.#fetch(config, () => undefined);
    mainFiles(await readConfig(this.#folder), (name) => this.#files.some((file) => file.name === name));
    let done = 0;
    this.#report(done);
    for (const file of this.#files) {
      await this.#fetch(file, (held) => this.#report(done + held));
      done += file.bytes;
    }
    this.#report(done);
  }

  /** Reports the progress that another process makes. */
  async reportDisk(): Promise<void> {
    const sizes = await Promise.all(this.#files.map(({ name }) => sizeOnDisk(join(this.#folder, name))));
    this.#report(sum(sizes, (size) => size));
  }

  #fetch(file: HubFile, onBytes: (held: number) => void): Promise<void> {
    const path = join(this.#folder, file.name);
    return downloadFile({
      hub: this.#hub,
      snapshot: this.#snapshot,
      file,
      path,
      signal: this.#options.signal,
      onBytes,
    });
  }

  #report(receivedBytes: number): void {
    const { repository: model, licence } = this.#snapshot;
    this.#options.onDownload?.({ model, licence, bytes: sum(this.#files, (file) => file.bytes), receivedBytes });
  }
}
