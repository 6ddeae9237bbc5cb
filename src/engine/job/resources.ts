import type { FormatEntry } from '../../formats/format.ts';
import { BUILT_IN_FORMATS } from '../../formats/registry.ts';
import { openDefaultStore } from '../../store/default-store.ts';
import type { Store } from '../../store/store.ts';
import type { TranslatorOptions } from '../types.ts';
import { Channels } from './channels.ts';
import { Savings } from './savings.ts';

/** What all jobs of one translator share. Nothing is opened before it is needed. */
export class Resources {
  readonly channels: Channels;
  readonly formats: readonly FormatEntry[];
  readonly restrictsDownloads: TranslatorOptions['restrictsDownloads'];
  readonly savings: Savings = new Savings(() => this.store());
  readonly keepsLateAnswers: boolean;
  readonly #options: TranslatorOptions;
  #store: Promise<Store> | undefined;

  constructor(options: TranslatorOptions) {
    this.#options = options;
    this.restrictsDownloads = options.restrictsDownloads;
    this.keepsLateAnswers = options.keepLateAnswers ?? false;
    this.channels = new Channels(options, () => this.store());
    this.formats = [...(options.formats ?? []), ...BUILT_IN_FORMATS];
  }

  async store(): Promise<Store> {
    if (this.#options.store) return this.#options.store;
    this.#store ??= openDefaultStore(this.#options).catch((error: unknown) => {
      this.#store = undefined;
      throw error;
    });
    return this.#store;
  }

  /** The store of the translation memory, unless that is turned off. */
  async memoryStore(): Promise<Store | undefined> {
    return this.#options.memory === false ? undefined : this.store();
  }

  async close(): Promise<void> {
    await this.channels.close();
    await this.savings.save();
    const store = await this.#store?.catch(() => undefined);
    this.#store = undefined;
    await store?.close();
  }
}
