import { LRUCache } from 'lru-cache';
import { codeOf, diagnosticOf, isProgrammingError } from '../../core/errors.ts';
import type { Environment, PrepareOptions } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import { type CachedModel, ModelCache, type ModelOrigin } from './cache.ts';
import { ModelError } from './model-error.ts';
import type { ModelProcess } from './model-process.ts';

/** For this long, a failure is given again at once, so that a job of many languages waits for a dead hub only once. */
const FAILURE_MS = 120_000;
const WHOLE_HUB = '';

/** Gives a model from the cache, and fetches one that is not there if it may. */
export class ModelSupply {
  readonly cache: ModelCache;
  readonly #env: Environment;
  readonly #process: ModelProcess;
  readonly #allowed: readonly string[] | undefined;
  /** Why a model, or the whole hub, could not be had. */
  readonly #failures = new LRUCache<string, string>({ max: 200, ttl: FAILURE_MS });

  /** `allowed` holds the names that may be downloaded, in which `*` stands for any text. */
  constructor(env: Environment, process: ModelProcess, allowed: readonly string[] | undefined) {
    this.cache = new ModelCache(env);
    this.#env = env;
    this.#process = process;
    this.#allowed = allowed;
  }

  /** Rejects with a `language` error, so that only the directions that need this model fall back. */
  async get(origin: ModelOrigin, options: PrepareOptions = {}): Promise<CachedModel> {
    const cached = this.cache.find(origin);
    if (cached) return cached;
    const obstacle = 'repository' in origin ? await this.#obstacle(origin.name, options) : undefined;
    if (obstacle) throw unavailable(origin.name, obstacle);

    const [{ installModel }, { Hub, HubError }] = await Promise.all([import('./install.ts'), import('./hub/hub.ts')]);
    const hub = new Hub(this.#env);
    try {
      return await installModel(
        { cache: this.cache, hub, convert: (from, to) => this.#process.convert(from, to) },
        origin,
        options,
      );
    } catch (error) {
      if (options.signal?.aborted || isProgrammingError(error)) throw error;
      if (error instanceof ModelError) throw unusable(origin.name, error);
      const code = codeOf(error);
      const reason = code
        ? `${this.cache.root} cannot be written (${code}), and WORDFERRY_MODELS can name another folder`
        : diagnosticOf(error).message.replace(/\.$/, '');
      this.#failures.set(error instanceof HubError && error.isOutage ? WHOLE_HUB : origin.name, reason);
      throw unavailable(origin.name, reason);
    } finally {
      await hub.close();
    }
  }

  async #obstacle(name: string, { isRestricted }: PrepareOptions): Promise<string | undefined> {
    if (isOffline(this.#env)) return 'HF_HUB_OFFLINE is set';
    const isAllowed = this.#allowed
      ? this.#allowed.some((pattern) => matches(name, pattern))
      : !(await isRestricted?.());
    if (!isAllowed) return 'the operator has not allowed it in providers.local.downloads or WORDFERRY_DOWNLOADS';
    return this.#failures.get(name) ?? this.#failures.get(WHOLE_HUB);
  }
}

export function isOffline(env: Environment): boolean {
  return /^(1|on|yes|true)$/i.test(env.HF_HUB_OFFLINE ?? '');
}

function matches(name: string, pattern: string): boolean {
  return new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`, 'i').test(name);
}

function unavailable(name: string, reason: string): ProviderError {
  const message = `The model ${name} is not on this machine, and cannot be fetched: ${reason}.`;
  const hint = {
    option: 'provider',
    text: 'Copy the model from a machine that has it, or pick another provider with {option}.',
    otherwise: 'Copy the model from a machine that has it.',
  };
  return new ProviderError('language', message, { code: 'model-unavailable', hint });
}

export function unusable(name: string, { message, code }: ModelError, wayOut = ''): ProviderError {
  return new ProviderError('language', `The model ${name} cannot be used: ${message}${wayOut}`, { code });
}
