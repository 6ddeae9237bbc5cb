import { LRUCache } from 'lru-cache';
import { UsageError } from '../core/errors.ts';
import { languageName, sameLanguage, tryLanguage } from '../core/language.ts';
import { createTranslator } from '../engine/translator.ts';
import type { TranslatorOptions } from '../engine/types.ts';
import type { Provider } from '../providers/provider.ts';
import type { TextSettings } from './jobs/calls/texts/order.ts';
import { invalid, StatusError } from './jobs/status.ts';

interface Language {
  readonly tag: string;
  readonly isSource: boolean;
}

const GENERAL_MODELS = new Set(['', 'nmt', 'base']);
const LANGUAGE_MODEL = 'translation-llm';

/** What callers may pick as a model: the providers that the operator has configured, and no other. */
export class Models {
  readonly #options: TranslatorOptions;
  /** Chains by name. */
  readonly #offers: Map<string, string>;
  readonly #served = new LRUCache<string, Provider>({ max: 1000, ttl: 60_000 });

  private constructor(options: TranslatorOptions, offers: Map<string, string>) {
    this.#options = options;
    this.#offers = offers;
  }

  /** `offered` are the operator's `NAME` or `NAME=CHAIN`. `options` holds an open store. */
  static async open(options: TranslatorOptions, offered: readonly string[]): Promise<Models> {
    const offers = new Map<string, string>();
    const models = new Models(options, offers);
    for (const [name, settings] of Object.entries(options.providers ?? {})) {
      if (Object.keys(settings).some((setting) => setting !== 'formality')) offers.set(name, name);
    }
    for (const target of [...Object.keys(options.routes ?? {}), undefined]) {
      for (const { name, model } of await models.providers(undefined, target))
        offers.set(name, model ? `${name}:${model}` : name);
    }
    for (const offer of offered) {
      const [, name, chain = name] = /^([\w.-]+)(?:=(.+))?$/.exec(offer) ?? [];
      if (!name || !chain) {
        const hint = { option: 'offer', text: 'Write {option} as PROVIDER, or as NAME=PROVIDER:MODEL.' };
        throw new UsageError(`"${offer}" is not a model that the server can offer.`, { hint });
      }
      await models.providers(chain);
      offers.set(name, chain);
    }
    for (const chain of [...offers.values()]) {
      if (!offers.has(LANGUAGE_MODEL) && (await models.providers(chain))[0]?.reads === 'hints')
        offers.set(LANGUAGE_MODEL, chain);
    }
    return models;
  }

  get names(): string[] {
    return [...this.#offers.keys()];
  }

  /** The target languages that have providers of their own. */
  get routedLanguages(): string[] {
    return Object.keys(this.#options.routes ?? {}).flatMap((tag) => tryLanguage(tag) ?? []);
  }

  /** The chain behind a model's id. Undefined is the server's default. */
  chainOf(id: string | undefined): string | undefined {
    const name = id?.replace(/^general\//, '') ?? '';
    const chain = this.#offers.get(name);
    if (chain || GENERAL_MODELS.has(name) || name === LANGUAGE_MODEL) return chain;
    const known = ['general/nmt', ...this.names].join(', ');
    throw new StatusError(
      'NOT_FOUND',
      `There is no model "${id}". Use one of: ${known}. The server's operator can offer others.`,
    );
  }

  /** For their data alone: they are closed, and send nothing. */
  async providers(chain: string | undefined, target?: string): Promise<readonly Provider[]> {
    const translator = createTranslator(
      chain ? { ...this.#options, provider: chain, model: undefined, routes: undefined } : this.#options,
    );
    try {
      return await translator.providers(target);
    } finally {
      await translator.close();
    }
  }

  /** The provider that is tried first, for its data alone. Rejects if none has the pair. */
  async serving(chain: string | undefined, source: string | undefined, target: string): Promise<Provider> {
    const key = `${chain} ${source} ${target}`;
    const known = this.#served.get(key);
    if (known) return known;
    const providers = await this.providers(chain, target);
    const able = providers.find((provider) =>
      source
        ? provider.supports(source, target) || sameLanguage(source, target)
        : provider.supports(undefined, target) || provider.languages().some((tag) => sameLanguage(tag, target)),
    );
    if (!able) {
      const pair = `${source ? `from ${languageName(source)} (${source}) ` : ''}into ${languageName(target)} (${target})`;
      throw invalid(
        `There is no translation ${pair} with ${providers.map(({ name }) => name).join(' or ')}. See the supported languages.`,
        'provider-language',
      );
    }
    this.#served.set(key, able);
    return able;
  }

  /** Rejects unless each of the languages can be translated into as the settings ask. */
  async checkServed({ provider, source, targets, formality }: TextSettings): Promise<void> {
    for (const target of targets) {
      const { name, follows } = await this.serving(provider, source, target);
      if (!formality || follows?.includes('formality')) continue;
      throw invalid(`${name} has no choice of tone. Leave it out, or pick another model.`, 'not-supported');
    }
  }

  async languages(chain: string | undefined): Promise<Language[]> {
    const providers = await this.providers(chain);
    const routed = chain ? [] : this.routedLanguages;
    const targets = new Set([...providers.flatMap((provider) => provider.languages()), ...routed]);
    const isSource = (source: string): boolean =>
      providers.some((provider) =>
        provider.languages().some((target) => target !== source && provider.supports(source, target)),
      );
    return [...targets].sort().map((tag) => ({ tag, isSource: isSource(tag) }));
  }
}
