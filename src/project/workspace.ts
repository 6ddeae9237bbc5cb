import { dirname, join } from 'node:path';
import { UsageError } from '../core/errors.ts';
import { createTranslator } from '../engine/translator.ts';
import type { Translator } from '../engine/types.ts';
import type { FormatEntry } from '../formats/format.ts';
import { BUILT_IN_FORMATS } from '../formats/registry.ts';
import { openDefaultStore } from '../store/default-store.ts';
import type { Store } from '../store/store.ts';
import { CONFIG_FILE, type Settings } from './config/settings.ts';
import { DiskPaths } from './listing/disk-paths.ts';
import { refuseCollisions } from './listing/output-faults.ts';
import { type Listing, listSourceFiles, type Selection } from './listing/source-files.ts';
import { Storage } from './storage.ts';
import type { ProjectOptions } from './types.ts';

const LOCK_FILE = 'wordferry.lock';

/** What the operations on one project share. */
export class Workspace {
  readonly settings: Settings;
  readonly options: ProjectOptions;
  /** The folder of the config file and the lock file. */
  readonly folder: string;
  readonly formats: readonly FormatEntry[];
  readonly storage: Storage;
  #store: Promise<Store> | undefined;
  #translator: Translator | undefined;

  constructor(configFile: string | undefined, settings: Settings, options: ProjectOptions) {
    this.settings = settings;
    this.options = options;
    this.folder = dirname(configFile ?? CONFIG_FILE);
    this.formats = [...(options.formats ?? []), ...BUILT_IN_FORMATS];
    this.storage = new Storage(options.buckets);
  }

  /** The store of the translation memory, unless that is turned off. */
  async store(): Promise<Store | undefined> {
    const { store, memory = this.settings.translator.memory } = this.options;
    if (store || memory === false) return memory === false ? undefined : store;
    this.#store ??= openDefaultStore(this.options);
    return this.#store;
  }

  async translator(): Promise<Translator> {
    const { settings, options } = this;
    const store = (await this.store()) ?? options.store;
    const ownProvider = options.provider && { routes: undefined, model: undefined, quota: undefined };
    const providers = { ...settings.translator.providers, ...options.providers };
    this.#translator ??= createTranslator({ ...settings.translator, ...ownProvider, ...options, providers, store });
    return this.#translator;
  }

  get lockPath(): string {
    return join(this.folder, LOCK_FILE);
  }

  /** Whether it works on the files that the config file lists, and not on some that the caller named. */
  get isWholeProject(): boolean {
    return this.options.input === undefined;
  }

  /** Finds the inputs and their outputs, and refuses any clash between them before anything is read. */
  async list(disk = new DiskPaths()): Promise<Listing> {
    const { settings, formats, storage } = this;
    const listing = await listSourceFiles(this.#selections(), {
      settings,
      formats,
      storage,
      disk,
      isProject: this.isWholeProject,
    });
    const glossaries = new Set(listing.files.flatMap((file) => file.settings.glossary || []));
    const others = { read: [...settings.sources, ...glossaries], written: this.options.alsoWritten ?? {} };
    await refuseCollisions(listing.files, others, disk);
    return listing;
  }

  async close(): Promise<void> {
    await this.#translator?.close();
    await (await this.#store?.catch(() => undefined))?.close();
  }

  #selections(): readonly Selection[] {
    const { input, output } = this.options;
    if (input) return [{ input, output: typeof output === 'string' ? output : undefined }];
    const { files = [] } = this.settings.values;
    if (files.length > 0) return files;
    throw new UsageError(`There is nothing to translate. List inputs and outputs under "files" in ${CONFIG_FILE}.`, {
      code: 'no-input',
    });
  }
}
