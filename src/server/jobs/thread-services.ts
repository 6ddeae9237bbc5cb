import { type Buckets, openBuckets } from '../../buckets/buckets.ts';
import { createTranslator } from '../../engine/translator.ts';
import type { TranslatorOptions } from '../../engine/types.ts';
import { openDefaultStore } from '../../store/default-store.ts';
import { hasKeys } from '../../store/keys.ts';
import { DEFAULT_PROJECT } from '../../store/ledger.ts';
import type { Store } from '../../store/store.ts';
import { GlossaryCache } from './glossary-cache.ts';
import type { Limits } from './limits.ts';
import { type ServerTranslator, serverTranslator } from './server-translator.ts';

/** Plain data, from which each thread opens services of its own. */
export interface ThreadServicesOptions {
  readonly translator: TranslatorOptions;
  /** The folder that stands in for the clouds' buckets. */
  readonly buckets?: string;
  readonly limits: Limits;
  /** Whether callers need a key, though the store may hold none. */
  readonly hasOperatorKey?: boolean;
}

/** All that one thread needs to translate. */
export interface ThreadServices {
  readonly store: Store;
  readonly translator: ServerTranslator;
  readonly buckets: Buckets;
  readonly glossaries: GlossaryCache;
  readonly limits: Limits;
  close(): Promise<void>;
}

/** The engine's `project` for one of the server's. The default project shares the command's memory. */
export function memoryOf(project: string): string | undefined {
  return project === DEFAULT_PROJECT ? undefined : project;
}

export async function openThreadServices(options: ThreadServicesOptions): Promise<ThreadServices> {
  const { home, env } = options.translator;
  const store = await openDefaultStore({ home, env });
  // A caller with a key must not be able to fill the operator's disk with models.
  const restrictsDownloads = async (): Promise<boolean> => options.hasOperatorKey || hasKeys(store.db);
  // The memory is what lets a task be repeated at no cost.
  const translator = createTranslator({
    ...options.translator,
    store,
    memory: true,
    keepLateAnswers: true,
    quotaHoldsForAll: true,
    restrictsDownloads,
  });
  const buckets = openBuckets({ folder: options.buckets, env, store });
  return {
    store,
    translator: serverTranslator(translator),
    buckets,
    glossaries: new GlossaryCache(store),
    limits: options.limits,
    async close() {
      buckets.close();
      await translator.close();
      await store.close();
    },
  };
}
