import type { Diagnostic } from '../core/diagnostics.ts';
import { formatWait } from '../core/duration.ts';
import { ProviderError } from '../providers/provider-error.ts';
import type { Channel } from './channel.ts';
import type { Wait } from './quota-account.ts';

/** A request that takes longer than this is reported as slow. */
const SLOW_MS = 20_000;

export interface StallOptions {
  /** Hears why the job's requests make no progress, and undefined when they do again. */
  onDelay(cause: Diagnostic | undefined): void;
  /** Whether another provider can take over all that the job has for this one. */
  hasFallback(): boolean;
}

/** Watches one job's requests to one provider. It reports a stall, and ends one that lasts, if there is a fallback. */
export class StallWatch {
  readonly #channel: Channel;
  readonly #options: StallOptions;
  readonly #giveUp = new AbortController();
  #isFailing = false;

  constructor(channel: Channel, options: StallOptions) {
    this.#channel = channel;
    this.#options = options;
  }

  /** Aborted once the provider is given up. */
  get signal(): AbortSignal {
    return this.#giveUp.signal;
  }

  waiting({ pausedMs = 0 }: Wait): void {
    const { name } = this.#channel.provider;
    if (pausedMs <= 0) {
      this.#report({ code: 'quota-wait', message: `The quota of ${name} has no room for the next request yet.` });
      return;
    }
    if (!this.#isFailing) this.#report(this.#throttling());
    this.#giveUpAfter(pausedMs);
  }

  /** Watches one request until it ends. */
  async watch<Reply>(request: Promise<Reply>): Promise<Reply> {
    const { provider, faultStreak } = this.#channel;
    const sentAt = performance.now();
    const slow = { code: 'provider-slow', message: `${provider.name} is taking long to answer.` };
    const timer = setTimeout(() => this.#isFailing || this.#report(slow), SLOW_MS);
    if (!this.#isFailing) this.#report(undefined);
    try {
      const reply = await request;
      this.#recovered();
      return reply;
    } catch (error) {
      if (error instanceof ProviderError && (error.kind === 'throttled' || error.kind === 'unavailable')) {
        faultStreak.failed(sentAt);
        this.#isFailing = true;
        this.#report(error.kind === 'throttled' ? this.#throttling() : error.diagnostic);
        this.#giveUpAfter(0);
      } else if (error instanceof ProviderError) this.#recovered();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  #recovered(): void {
    this.#channel.faultStreak.answered();
    this.#isFailing = false;
    this.#report(undefined);
  }

  #report(cause: Diagnostic | undefined): void {
    this.#options.onDelay(this.signal.aborted ? undefined : cause);
  }

  #throttling(): Diagnostic {
    return { code: 'provider-throttled', message: `${this.#channel.provider.name} is throttling the requests.` };
  }

  #giveUpAfter(pausedMs: number): void {
    const { provider, faultStreak } = this.#channel;
    const { lengthMs, patienceMs } = faultStreak;
    if (lengthMs + pausedMs < patienceMs || !this.#options.hasFallback()) return;
    const cause =
      pausedMs > lengthMs
        ? `asks for a pause of ${formatWait(pausedMs)}`
        : `has throttled or failed every request for ${formatWait(lengthMs)}`;
    this.#giveUp.abort(new ProviderError('exhausted', `${provider.name} ${cause}.`, { code: 'provider-stalled' }));
    this.#report(undefined);
  }
}
