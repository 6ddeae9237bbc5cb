import { cached } from '../../core/collections.ts';
import type { Diagnostic } from '../../core/diagnostics.ts';
import type { Channel } from '../../dispatch/channel.ts';
import type { BatchApi, ProviderReply, ProviderRequest } from '../../providers/provider.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { findSubmittedTexts, forgetSubmittedTexts } from '../../store/provider-batches.ts';
import type { Store } from '../../store/store.ts';
import { BatchClient } from './batch-client.ts';
import { type BatchAnswer, keysOf, totalUsage } from './results.ts';

const STILL_RUNNING: Diagnostic = {
  code: 'batch-bypassed',
  message: 'Some texts are in a batch that is still running, and were sent again at the full price.',
  hint: { option: 'batch', text: 'With {option}, the job waits for them.' },
};

export interface BatchContext {
  store(): Promise<Store>;
  readonly project: string;
  readonly signal: AbortSignal;
  warn(warning: Diagnostic): void;
}

/** Answers one job's requests from the batches that this run or an earlier one has submitted. */
export class BatchAnswers {
  readonly #context: BatchContext;
  /** The keys of the results that were handed out. A text that comes again had an unusable answer, and is sent. */
  readonly #used = new Set<string>();
  readonly #checks = new Map<string, Promise<unknown>>();

  constructor(context: BatchContext) {
    this.#context = context;
  }

  /** Undefined if no text of the request has a result. Otherwise, those without one have no translation. */
  async replyTo(request: ProviderRequest, channel: Channel, api: BatchApi): Promise<ProviderReply | undefined> {
    const { project, signal, warn } = this.#context;
    const store = await this.#context.store();
    const keys = keysOf(request, channel.provider, project);
    const unused = keys.filter((key) => !this.#used.has(key));
    let found = await findSubmittedTexts(store, unused);

    const labels = new Set([...found.values()].flatMap(({ batch }) => batch ?? []));
    if (labels.size > 0) {
      const client = new BatchClient(channel, api, store, signal);
      for (const label of labels)
        await cached(this.#checks, label, () => client.check(label).catch(unlessProviderError));
      found = await findSubmittedTexts(store, unused);
      if ([...found.values()].some(({ batch }) => batch)) warn(STILL_RUNNING);
    }

    const results = keys.map((key) => {
      const stored = found.get(key)?.result;
      if (stored) this.#used.add(key);
      return stored ? (JSON.parse(stored) as BatchAnswer) : undefined;
    });
    const usage = totalUsage(results);
    return usage && { translations: results.map((result) => [result?.answer]), usage };
  }

  /** Call it once the answers that were handed out are in the translation memory. */
  async release(): Promise<void> {
    if (this.#used.size > 0) await forgetSubmittedTexts(await this.#context.store(), [...this.#used]);
  }
}

/** The usual route will meet the same fault, and deal with it. */
function unlessProviderError(error: unknown): void {
  if (!(error instanceof ProviderError)) throw error;
}
