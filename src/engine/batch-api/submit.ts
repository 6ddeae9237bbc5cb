import { sleep } from '../../core/async.ts';
import { cached, sum } from '../../core/collections.ts';
import type { Diagnostic } from '../../core/diagnostics.ts';
import { WordferryError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import type { Channel } from '../../dispatch/channel.ts';
import type { BatchApi, ProviderRequest } from '../../providers/provider.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { findSubmittedTexts } from '../../store/provider-batches.ts';
import type { BatchContext } from './batch-answers.ts';
import { BatchClient, type KeyedRequest } from './batch-client.ts';
import { keysOf } from './results.ts';

/** Requests that expire or fail are submitted this often in all. */
const ROUNDS = 3;
/** Within the strictest of the services' limits, Gemini's 20 MB, with room for JSON's escapes. */
const MOST_BYTES = 12_000_000;
const MOST_REQUESTS = 10_000;
const BYTES_A_TOKEN = 4;
const LONGEST_POLL_MS = 60_000;

const LEFT_RUNNING: Diagnostic = {
  code: 'batch-running',
  message: 'The batch goes on at the provider. Run the same job again to collect it: it is not paid for twice.',
};
const INCOMPLETE: Diagnostic = {
  code: 'batch-incomplete',
  message: `Some requests expired or failed in ${ROUNDS} batches, and were then sent at the full price.`,
};

export function withoutBatchApi(provider: string): Diagnostic {
  return {
    code: 'batch-unsupported',
    message: `${provider} cannot take a batch: only openai, anthropic and gemini can.`,
  };
}

export interface SubmitContext extends BatchContext {
  /** Runs the job without sending anything, and shows each request that it would send. */
  rehearse(onRequest: (request: ProviderRequest, channel: Channel) => Promise<void>): Promise<void>;
  /** Hears what the job is waiting for, and undefined when the wait is over. */
  onWait(cause: Diagnostic | undefined): void;
}

/**
 * Hands all that a job would send to its providers' batch APIs, and waits for the results. The job then runs as usual, and
 * finds its answers ready. Texts that an earlier run submitted are waited for, and not submitted again.
 */
export async function submitAndWait(context: SubmitContext): Promise<void> {
  for (let round = 1; ; round++) {
    const batches = new Round(context, round <= ROUNDS);
    try {
      await batches.submit();
      if (!batches.hasAny) return;
      await batches.wait();
    } catch (error) {
      if (batches.hasAny && context.signal.aborted) context.warn(LEFT_RUNNING);
      throw error;
    } finally {
      context.onWait(undefined);
    }
  }
}

/** The requests for one provider that are not submitted yet, and the labels of its batches that the job needs. */
interface Queue {
  readonly client: BatchClient;
  readonly requests: KeyedRequest[];
  bytes: number;
  readonly labels: Set<string>;
}

/** One pass over the job, which submits what has no result and is in no batch. */
class Round {
  readonly #context: SubmitContext;
  readonly #maySubmit: boolean;
  readonly #queues = new Map<Channel, Queue>();

  constructor(context: SubmitContext, maySubmit: boolean) {
    this.#context = context;
    this.#maySubmit = maySubmit;
  }

  get hasAny(): boolean {
    return [...this.#queues.values()].some(({ labels }) => labels.size > 0);
  }

  async submit(): Promise<void> {
    await this.#context.rehearse(async (request, channel) => {
      const { name, batchApi } = channel.provider;
      if (!batchApi) this.#context.warn(withoutBatchApi(name));
      // The job itself reports a missing key, or falls back.
      else if (!channel.provider.problem?.()) await this.#add(request, channel, batchApi);
    });
    for (const queue of this.#queues.values()) await this.#flush(queue);
  }

  async wait(): Promise<void> {
    const { signal, onWait } = this.#context;
    for (const [{ provider, retryDelayMs }, { client, labels }] of this.#queues) {
      for (let pause = retryDelayMs; labels.size > 0; pause = Math.min(pause * 1.5, LONGEST_POLL_MS)) {
        const open = [];
        for (const label of labels) {
          const progress = await client.check(label);
          if (progress.isOpen) open.push(progress);
          else labels.delete(label);
        }
        if (open.length === 0) break;
        const counts = [sum(open, ({ finished }) => finished), sum(open, ({ requests }) => requests)].map(formatCount);
        const done = `${provider.name}'s batch has ${counts.join(' of ')} requests done.`;
        onWait({ code: 'batch-running', message: `${done} A job that is stopped collects it when it is run again.` });
        await sleep(pause, signal);
      }
    }
  }

  async #add(request: ProviderRequest, channel: Channel, api: BatchApi): Promise<void> {
    const { project, signal } = this.#context;
    const store = await this.#context.store();
    const queue = cached(this.#queues, channel, () => {
      return {
        client: new BatchClient(channel, api, store, signal),
        requests: [],
        bytes: 0,
        labels: new Set<string>(),
      };
    });
    const keys = keysOf(request, channel.provider, project);
    const known = await findSubmittedTexts(store, keys);
    for (const { batch } of known.values()) if (batch) queue.labels.add(batch);
    const texts = request.texts.filter((_, at) => !known.has(keys[at] as string));
    if (texts.length === 0) return;
    if (!this.#maySubmit) return this.#context.warn(INCOMPLETE);

    const rest = { ...request, texts };
    queue.requests.push({ request: rest, keys: keys.filter((key) => !known.has(key)) });
    queue.bytes += (api.estimate(rest).inputTokens ?? 0) * BYTES_A_TOKEN;
    if (queue.bytes >= MOST_BYTES || queue.requests.length >= MOST_REQUESTS) await this.#flush(queue);
  }

  async #flush(queue: Queue): Promise<void> {
    const requests = queue.requests.splice(0);
    queue.bytes = 0;
    if (requests.length === 0) return;
    const label = await queue.client.submit(requests).catch((cause: unknown) => {
      // The dry run would take a provider's error for that of one request, and work round it.
      throw cause instanceof ProviderError
        ? new WordferryError(cause.diagnostic.message, { ...cause.diagnostic, cause })
        : cause;
    });
    queue.labels.add(label);
  }
}
