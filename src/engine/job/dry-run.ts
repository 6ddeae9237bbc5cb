import { cached, sum } from '../../core/collections.ts';
import { Capacity } from '../../dispatch/capacity.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { fillOf } from '../../dispatch/packed-request.ts';
import { lowerBound } from '../../dispatch/plan/lower-bound.ts';
import { demandOf, estimateUsage, type Sender } from '../../dispatch/sender.ts';
import { type Download, needsMarkup, type ProviderRequest, type ProviderText } from '../../providers/provider.ts';
import { spellTerms } from '../repair/terms.ts';
import type { RequestOutline } from '../report.ts';
import type { Bill } from './bill.ts';

const OUTLINED_REQUESTS = 1000;

interface Item {
  readonly size: number;
  readonly bytes?: number;
  readonly languages: string[];
}

interface Workload {
  readonly itemsBySource: Map<string | undefined, Item[]>;
  readonly demand: { characters: number; tokens: number; requests: number };
}

export interface DryRunOptions {
  /** Requests are priced as on a provider's batch API, where it has one. */
  readonly batch?: boolean;
  /** Sees each request that the job would send. */
  onRequest?(request: ProviderRequest, channel: Channel): Promise<void>;
}

/** Stands in for the providers in a dry run, so that a plan is made by the very code that would do the job. */
export class DryRun {
  readonly outline: RequestOutline[] = [];
  /** How many of its answers were considered for a review. */
  answers = 0;
  readonly #downloads = new Map<string, Download>();
  readonly #standIns = new Map<Channel, Channel>();
  readonly #workloads = new Map<Channel, Workload>();

  readonly #options: DryRunOptions;

  constructor(options: DryRunOptions = {}) {
    this.#options = options;
  }

  /** What the stand-in accepts says nothing about the service, so it gets a capacity of its own. */
  standInFor(shared: Channel): Channel {
    return cached(this.#standIns, shared, () => ({
      ...shared,
      capacity: new Capacity(shared.provider, shared.quotas),
    }));
  }

  sender(channel: Channel, bill: Bill): Sender {
    const { provider, capacity } = channel;
    const items = new WeakMap<ProviderText, Item>();
    return async (request, load) => {
      const { source, targets, texts } = request;
      const { itemsBySource, demand } = cached(this.#workloads, channel, () => ({
        itemsBySource: new Map(),
        demand: { characters: 0, tokens: 0, requests: 0 },
      }));
      for (const text of texts) {
        let item = items.get(text);
        if (!item) {
          item = { ...provider.measure(text, needsMarkup(text.content)), languages: [] };
          items.set(text, item);
          cached(itemsBySource, source, () => []).push(item);
        }
        item.languages.push(...targets);
      }
      const downloads = targets.flatMap((target) => (source && provider.downloads?.(source, target)) || []);
      for (const download of downloads) this.#downloads.set(download.model, download);
      await this.#options.onRequest?.(request, channel);
      // A review cannot wait for another batch.
      const batchApi = this.#options.batch && !texts.some(({ draft }) => draft) ? provider.batchApi : undefined;
      const usage = batchApi?.estimate(request) ?? estimateUsage(provider, request, load);
      bill.book(provider, usage, targets);
      const demanded = demandOf(usage);
      for (const unit of ['characters', 'tokens', 'requests'] as const) demand[unit] += demanded[unit];
      if (this.outline.length < OUTLINED_REQUESTS) {
        const [size, fill] = [load.maxCharacters, fillOf(load, capacity.limits)];
        this.outline.push({ provider: provider.name, languages: targets, texts: texts.length, size, fill });
      }
      return { translations: texts.map(({ content }) => targets.map(() => spellTerms(content, 'target'))) };
    };
  }

  get downloads(): Download[] {
    return [...this.#downloads.values()];
  }

  get concurrency(): Record<string, number> {
    return Object.fromEntries(
      Array.from(this.#workloads.keys(), (channel) => [channel.provider.name, channel.concurrency]),
    );
  }

  get lowerBound(): number {
    return sum(this.#workloads, ([{ capacity }, { itemsBySource }]) =>
      sum(itemsBySource.values(), (items) => lowerBound(items, capacity.limits)),
    );
  }

  /** The first window's share leaves at once, and each further share waits for a whole window. */
  get seconds(): number | null {
    const waits = [...this.#workloads].flatMap(([{ quotas }, { demand }]) =>
      quotas.map(({ amount, unit, windowMs }) => (Math.max(0, Math.ceil(demand[unit] / amount) - 1) * windowMs) / 1000),
    );
    return waits.length > 0 ? Math.max(...waits) : null;
  }
}
