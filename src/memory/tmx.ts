import { parseLanguage } from '../core/language.ts';
import type { Input } from '../formats/format.ts';
import { openDefaultStore, type StoreOptions } from '../store/default-store.ts';
import * as writer from './tmx-export.ts';
import * as reader from './tmx-import.ts';

export interface ImportTmxOptions extends StoreOptions {
  /** The source language. Default: as the file says. */
  readonly from?: string;
  /** The tenant whose translation memory takes them, on a server. */
  readonly project?: string;
}

export interface ExportTmxOptions extends StoreOptions {
  /** Only translations into this language. */
  readonly to?: string;
  /** Only this provider's translations. `approved` selects people's. */
  readonly provider?: string;
  /** Only this tenant's, on a server. */
  readonly project?: string;
}

/** Adds a TMX file's units to the translation memory, as people's translations unless they are marked as a machine's. */
export async function importTmx(input: Input, options: ImportTmxOptions = {}): Promise<reader.ImportResult> {
  const { from, project } = options;
  const source = from && parseLanguage(from);
  const store = await openDefaultStore(options);
  return reader.importTmx(store, input, { source, project }).finally(() => store.close());
}

/** The translation memory as TMX 1.4, a chunk at a time. */
export async function* exportTmx(options: ExportTmxOptions = {}): AsyncGenerator<string> {
  const { to, provider, project } = options;
  const filter = { targetLanguage: to && parseLanguage(to), provider: provider?.toLowerCase(), project };
  const store = await openDefaultStore(options);
  try {
    yield* writer.exportTmx(store, filter);
  } finally {
    await store.close();
  }
}
