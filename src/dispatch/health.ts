import { sleep } from '../core/async.ts';
import { cached } from '../core/collections.ts';
import type { LanguagePair } from '../core/language.ts';
import type { ProviderText } from '../providers/provider.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { backoffMs } from './backoff.ts';
import type { Channel } from './channel.ts';
import type { Sender } from './sender.ts';

const PROBE: ProviderText = { content: ['Hello'] };
const PROBES_OF_AN_OUTAGE = 4;
const REFUSALS_BEFORE_A_PROBE = 3;
const MOST_BARREN_REPLIES = 40;

const keyOf = ({ source = '', target }: LanguagePair): string => `${source}>${target}`;

/**
 * Tells a fault that every request would meet from one that a text brings about.
 * Where the job's own requests leave that open, it sends one harmless word.
 */
export class Health {
  readonly #channel: Channel;
  readonly #send: Sender;
  readonly #signal: AbortSignal;
  #lastAnswerAt = Number.NEGATIVE_INFINITY;
  #barrenReplies = 0;
  #outageCheck: Promise<void> | undefined;
  readonly #working = new Set<string>();
  readonly #refusals = new Map<string, number>();
  readonly #languageChecks = new Map<string, Promise<ProviderError | undefined>>();
  readonly #lostLanguages = new Map<string, ProviderError>();

  constructor(channel: Channel, send: Sender, signal: AbortSignal) {
    this.#channel = channel;
    this.#send = send;
    this.#signal = signal;
  }

  answered(source: string | undefined, targets: readonly string[]): void {
    this.#lastAnswerAt = performance.now();
    for (const target of targets) this.#working.add(keyOf({ source, target }));
  }

  /** Throws once so many replies in a row were paid for and held no answer that the texts cannot be to blame. */
  yielded(anyAnswer: boolean): void {
    this.#barrenReplies = anyAnswer ? 0 : this.#barrenReplies + 1;
    if (this.#barrenReplies <= MOST_BARREN_REPLIES) return;
    const { name } = this.#channel.provider;
    throw new ProviderError('setup', `${name} keeps replying without a translation. Try another model or provider.`);
  }

  /** The reason that a pair was given up, if it was. */
  lost(pair: LanguagePair): ProviderError | undefined {
    return this.#lostLanguages.get(keyOf(pair));
  }

  lose(pair: LanguagePair, error: ProviderError): void {
    this.#lostLanguages.set(keyOf(pair), error);
  }

  /** Notes that a lone text was refused. Gives the pair up if, it turns out, any text would be. */
  async refused(pair: LanguagePair): Promise<void> {
    const key = keyOf(pair);
    const refusals = (this.#refusals.get(key) ?? 0) + 1;
    this.#refusals.set(key, refusals);
    if (this.#working.has(key) || refusals < REFUSALS_BEFORE_A_PROBE) return;
    const fault = await cached(this.#languageChecks, key, () => this.#probe(pair));
    if (fault?.kind === 'refused' || fault?.kind === 'language') {
      this.lose(pair, new ProviderError('language', `Every text into ${pair.target} is refused. ${fault.message}`));
    }
  }

  /** Resolves once the service is known to have answered since `since`. Rejects if it stays down. */
  async confirmUp(since: number, pair: LanguagePair): Promise<void> {
    if (this.#lastAnswerAt > since) return;
    this.#outageCheck ??= this.#waitOutOutage(pair).finally(() => {
      this.#outageCheck = undefined;
    });
    await this.#outageCheck;
  }

  async #waitOutOutage(pair: LanguagePair): Promise<void> {
    const { provider, retryDelayMs } = this.#channel;
    for (let probes = 1; ; probes++) {
      const fault = await this.#probe(pair);
      if (fault?.kind !== 'unavailable') return;
      if (probes === PROBES_OF_AN_OUTAGE) {
        throw new ProviderError('setup', `${provider.name} is down or out of reach. ${fault.message}`, {
          cause: fault,
        });
      }
      await sleep(backoffMs(probes + 1, retryDelayMs), this.#signal);
    }
  }

  async #probe({ source, target }: LanguagePair): Promise<ProviderError | undefined> {
    const { size, bytes = 0 } = this.#channel.provider.measure(PROBE, false);
    const load = { maxCharacters: size, maxBytes: bytes, maxTexts: 1, maxLanguages: 1 };
    try {
      await this.#send({ source, targets: [target], texts: [PROBE], markup: false }, load);
      this.answered(source, [target]);
      return undefined;
    } catch (error) {
      if (error instanceof ProviderError) return error;
      throw error;
    }
  }
}
