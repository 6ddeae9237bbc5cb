import { cached } from '../../core/collections.ts';
import { UsageError } from '../../core/errors.ts';
import { parseLanguage, sameLanguage } from '../../core/language.ts';
import { parseQuota, type Quota, withoutGrouping } from '../../core/quota.ts';
import { type Channel, openChannel } from '../../dispatch/channel.ts';
import { accountId } from '../../providers/account.ts';
import type { Environment, Provider } from '../../providers/provider.ts';
import { createProvider } from '../../providers/registry.ts';
import { StoredQuotaAccount } from '../../store/quota-account.ts';
import type { Store } from '../../store/store.ts';
import type { ProviderChain, ProviderChoice, TranslatorOptions } from '../types.ts';

type Choice = Exclude<ProviderChoice, string>;
type Routes = TranslatorOptions['routes'];

const DEFAULT_CONCURRENCY = 8;
const MAX_CONCURRENCY = 1000;

/** A translator's providers. Each is opened when it is first needed, and then shared by all jobs. */
export class Channels {
  readonly #options: TranslatorOptions;
  readonly #env: Environment;
  readonly #store: () => Promise<Store>;
  readonly #chain: readonly Choice[];
  readonly #opened = new Map<string | Provider, Promise<Channel>>();

  constructor(options: TranslatorOptions, store: () => Promise<Store>) {
    this.#options = options;
    this.#env = options.env ?? process.env;
    this.#store = store;
    // Whoever names a model wants that model, and no gist in its place.
    const byDefault = options.model ? 'local' : 'local,apertium';
    const [first, ...others] = choicesOf(options.provider ?? (this.#env.WORDFERRY_PROVIDER || byDefault));
    this.#chain = [options.model && !isOwn(first) ? { name: first.name, model: options.model } : first, ...others];
  }

  /** In the order in which they are tried. A job's own routes win over the translator's. */
  serving(target: string | undefined, jobRoutes?: Routes): Promise<Channel[]> {
    const routed = target && (routeOf(target, jobRoutes) ?? routeOf(target, this.#options.routes));
    return this.#all(routed ? choicesOf(routed) : this.#chain);
  }

  /** Those of a chain that is no route, such as a reviewer's. */
  of(chain: ProviderChain): Promise<Channel[]> {
    return this.#all(choicesOf(chain));
  }

  #all(choices: readonly Choice[]): Promise<Channel[]> {
    return Promise.all(
      choices.map((choice) => {
        const key = isOwn(choice) ? choice : `${choice.name}:${choice.model ?? ''}`;
        const opening = cached(this.#opened, key, () => this.#open(choice));
        opening.catch(() => this.#opened.delete(key));
        return opening;
      }),
    );
  }

  async close(): Promise<void> {
    const channels = await Promise.allSettled(this.#opened.values());
    this.#opened.clear();
    for (const channel of channels) if (channel.status === 'fulfilled') await channel.value.provider.close?.();
  }

  async #open(choice: Choice): Promise<Channel> {
    const { providers, retryDelayMs = 1000 } = this.#options;
    const settings = providers?.[choice.name] ?? {};
    const provider = isOwn(choice)
      ? choice
      : await createProvider(choice.name, { ...settings, model: choice.model ?? settings.model }, this.#env);
    const { quota, quotaHoldsForAll } = this.#options;
    const isFirst = choice.name === this.#chain[0]?.name;
    const stated = (isFirst ? quota : undefined) ?? settings.quota;
    const own = stated === undefined ? (provider.quotas ?? []) : quotasOf(stated);
    const imposed = quotaHoldsForAll && !isFirst && quota !== undefined ? quotasOf(quota) : [];
    const concurrency =
      this.#options.concurrency ?? settings.concurrency ?? provider.concurrency ?? DEFAULT_CONCURRENCY;
    return openChannel(provider, {
      quotas: [...own, ...imposed],
      concurrency: checkedConcurrency(concurrency),
      account: new StoredQuotaAccount(await this.#store(), accountId(provider)),
      retryDelayMs,
    });
  }
}

function isOwn(choice: Choice): choice is Provider {
  return 'send' in choice;
}

function choicesOf(chain: ProviderChain): [Choice, ...Choice[]] {
  const [first, ...others] = [chain].flat().flatMap((choice): Choice | Choice[] => {
    if (typeof choice !== 'string') return isOwn(choice) ? choice : { ...choice, name: choice.name.toLowerCase() };
    return Array.from(choice.matchAll(/([^,:\s]+)(?::([^,\s]+))?/g), ([, name = '', model]) => ({
      name: name.toLowerCase(),
      model,
    }));
  });
  if (!first) throw new UsageError('No provider is named. Give one, such as local.');
  return [first, ...others];
}

/** What stands under a language's own tag, else under its tag without a region. */
export function routeOf<Value>(target: string, byLanguage: Readonly<Record<string, Value>> = {}): Value | undefined {
  const entries = Object.entries(byLanguage).map(([tag, value]) => ({ tag: parseLanguage(tag), value }));
  const general = (tag: string): boolean => sameLanguage(tag, target) && !new Intl.Locale(tag).region;
  return (entries.find(({ tag }) => tag === target) ?? entries.find(({ tag }) => general(tag)))?.value;
}

function quotasOf(stated: unknown): Quota[] {
  return [stated].flat().flatMap((quota) => {
    if (typeof quota !== 'object' || quota === null) return withoutGrouping(String(quota)).split(',').map(parseQuota);
    const { amount, windowMs } = quota as Quota;
    if (amount >= 1 && windowMs >= 1) return quota as Quota;
    throw new UsageError('A quota needs an amount and a windowMs of at least 1.');
  });
}

function checkedConcurrency(value: unknown): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= MAX_CONCURRENCY) return value;
  throw new UsageError(`The concurrency must be a whole number from 1 to ${MAX_CONCURRENCY}, not ${value}.`);
}
