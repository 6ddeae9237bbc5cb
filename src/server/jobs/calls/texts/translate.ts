import { LRUCache } from 'lru-cache';
import { sum } from '../../../../core/collections.ts';
import type { TranslateTextsOptions } from '../../../../engine/types.ts';
import type { ServerTranslator } from '../../server-translator.ts';
import { type WorkerContext, workerCall } from '../../threads/worker-call.ts';
import type { TextAnswer, TextOrder } from './order.ts';
import { SharedJob } from './shared-job.ts';

/** How long a small request waits for others that could share its provider's request. */
const GATHERING_MS = 10;
const SMALL_REQUEST = 5000;

const gathering = new Map<string, SharedJob>();
/** Whether the latest job with these settings found all in the memory. */
const lastWasFree = new LRUCache<string, Promise<boolean>>({ max: 1000 });

/** Translates one request's texts, in one job with the like requests that arrive with it. */
export const translateTexts = workerCall(
  import.meta.url,
  'translateTexts',
  async (order: TextOrder, context): Promise<TextAnswer> => {
    if (!(await mayShare(order, context.translator))) return translateAlone(order, context);
    const key = JSON.stringify(order.settings);
    const open = gathering.get(key);
    if (open) return open.join(order);
    const job = new SharedJob(context);
    gathering.set(key, job);
    void gather(lastWasFree.get(key)).then(() => {
      gathering.delete(key);
      lastWasFree.set(key, job.run());
    });
    return job.join(order);
  },
);

/** While requests are being served from the memory, waiting for company gains nothing. */
function gather(lastWasFree: Promise<boolean> | undefined): Promise<void> {
  return new Promise((go) => {
    setTimeout(go, GATHERING_MS);
    void lastWasFree?.then((free) => free && setImmediate(go));
  });
}

export function translateAlone(
  order: TextOrder,
  context: WorkerContext,
  examples?: TranslateTextsOptions['examples'],
): Promise<TextAnswer> {
  const job = new SharedJob(context);
  const answer = job.join(order);
  void job.run(examples);
  return answer;
}

async function mayShare({ settings, texts }: TextOrder, translator: ServerTranslator): Promise<boolean> {
  if (sum(texts, ({ length }) => length) > SMALL_REQUEST) return false;
  if (settings.source) return true;
  // Where no provider detects languages, the engine judges a short text by its neighbours, which must be its own.
  return (
    !settings.provider && (await translator.providers(settings.targets[0])).some(({ detectsSource }) => detectsSource)
  );
}
