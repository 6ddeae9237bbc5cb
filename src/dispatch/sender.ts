import { setMaxListeners } from 'node:events';
import { isProgrammingError, messageOf, WordferryError } from '../core/errors.ts';
import type { Provider, ProviderReply, ProviderRequest, Usage } from '../providers/provider.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { defaultTimeoutMs } from './backoff.ts';
import type { Channel } from './channel.ts';
import type { Pacer, Permit, PermitRequest, RequestOutcome } from './pacer.ts';
import type { Load } from './packed-request.ts';
import type { Demand, Wait } from './quota-account.ts';
import { type StallOptions, StallWatch } from './stall-watch.ts';

const TOKEN_MARGIN = 1.35;
const FRESH_MS = 1500;
const TIMED_OUT = 'provider-timeout';

/** Makes one attempt at a request. A dry run has a sender that only counts. */
export type Sender = (request: ProviderRequest, load: Load) => Promise<ProviderReply>;

/** Keeps one job's account with one provider. */
export interface Meter {
  /** Sets aside the most that a request can cost, or rejects if the job may not. Call the result with what it did cost. */
  reserve(mostUsage: () => Usage): Promise<(cost: number) => void>;
  billed(usage: Usage, targets: readonly string[], milliseconds: number): void;
  /** Resolves when the fault is recorded, with any bill for it. */
  failed(error: ProviderError, targets: readonly string[]): Promise<void>;
}

export interface SenderOptions extends PermitRequest, StallOptions {
  readonly meter: Meter;
  /** Breaks off requests in flight, whereas `signal` only keeps new ones from leaving. */
  readonly cutOff: AbortSignal;
  readonly beforeRequest?: () => Promise<void>;
  /** The reply that a request has already, from a batch. It is booked, and nothing is sent. */
  prepaid?(request: ProviderRequest): Promise<ProviderReply | undefined>;
}

export function estimateUsage(provider: Provider, request: ProviderRequest, load: Load): Usage {
  const usage = provider.estimate?.(request) ?? { characters: load.maxCharacters };
  return priced(provider, usage);
}

function priced({ price }: Provider, usage: Usage): Usage {
  return usage.cost !== undefined || price === undefined ? usage : { ...usage, cost: (usage.characters * price) / 1e6 };
}

export function demandOf({ characters, inputTokens = 0, outputTokens = 0 }: Usage): Demand {
  return { characters, tokens: inputTokens + outputTokens, requests: 1 };
}

/** Only the service can count tokens, so more are set aside than are expected, until it has. */
export function reservationFor(estimate: Usage): Demand {
  const demand = demandOf(estimate);
  return { ...demand, tokens: Math.ceil(demand.tokens * TOKEN_MARGIN) };
}

/** Sends when the cost limit and the pacer allow, within a timeout, and books what it cost. */
export function pacedSender(channel: Channel, options: SenderOptions): Sender {
  const { provider, pacer } = channel;
  const { meter, cutOff } = options;
  const stalls = new StallWatch(channel, options);
  const signal = AbortSignal.any([options.signal, stalls.signal]);
  setMaxListeners(0, signal);
  const onWait = (wait: Wait): void => {
    stalls.waiting(wait);
    if (!signal.aborted) options.onWait?.(wait);
  };

  return async (request, load) => {
    const problem = provider.problem?.();
    if (problem) throw new ProviderError('setup', problem);
    const prepaid = options.prepaid && (await options.prepaid(request));
    if (prepaid?.usage) {
      const settle = await meter.reserve(() => ({ characters: 0, cost: 0 }));
      meter.billed(prepaid.usage, request.targets, 0);
      settle(prepaid.usage.cost ?? 0);
    }
    if (prepaid?.translations.some(([translation]) => translation)) return prepaid;
    const estimate = estimateUsage(provider, request, load);
    const mostUsage = (): Usage => priced(provider, provider.maxUsage?.(request) ?? estimate);
    const settle = await meter.reserve(mostUsage);
    let cost = 0;
    let outcome: RequestOutcome = {};
    let release: Permit | undefined;
    let sentAt = 0;
    const bill = (billed: Usage): void => {
      const usage = priced(provider, billed);
      meter.billed(usage, request.targets, performance.now() - sentAt);
      cost = usage.cost ?? 0;
    };
    try {
      release = await permitToSend(pacer, reservationFor(estimate), { ...options, signal, onWait });
      sentAt = performance.now();
      const reply = await stalls.watch(sendInTime(provider, request, load, cutOff));
      bill(reply.usage ?? estimate);
      outcome = { tokens: demandOf(reply.usage ?? estimate).tokens };
      return reply;
    } catch (error) {
      if (!release || !(error instanceof ProviderError)) throw error;
      const { kind, code, details } = error;
      if (details.usage) bill(details.usage);
      // The service may yet finish a request that timed out, and bill it. Only the cost limit assumes so.
      else if (code === TIMED_OUT) cost = mostUsage().cost ?? 0;
      if (kind === 'throttled' || kind === 'unavailable') {
        outcome = { throttled: kind === 'throttled', retryAfterMs: details.retryAfterMs };
      }
      await meter.failed(error, request.targets);
      throw error;
    } finally {
      settle(cost);
      // A paid answer matters more than the quota's count: if the store is failing, the next reservation says so.
      await release?.(outcome).catch(() => undefined);
    }
  };
}

/** A place in the quota is for about now. If the last check outlasts it, as when the store is down, another is booked. */
async function permitToSend(pacer: Pacer, demand: Demand, options: SenderOptions): Promise<Permit> {
  for (;;) {
    const release = await pacer.acquire(demand, options);
    const grantedAt = performance.now();
    let isFresh = false;
    try {
      await options.beforeRequest?.();
      isFresh = performance.now() - grantedAt < FRESH_MS;
      if (isFresh) return release;
    } finally {
      if (!isFresh) await release({}).catch(() => undefined);
    }
  }
}

async function sendInTime(
  provider: Provider,
  request: ProviderRequest,
  load: Load,
  cutOff: AbortSignal,
): Promise<ProviderReply> {
  cutOff.throwIfAborted();
  const timeoutMs = provider.timeoutMs?.(load.maxCharacters) ?? defaultTimeoutMs(load.maxCharacters);
  const attempt = new AbortController();
  const breakOff = (): void => attempt.abort(cutOff.reason);
  const timer = setTimeout(() => {
    const message = `${provider.name} gave no answer in ${Math.round(timeoutMs / 1000)} s.`;
    attempt.abort(new ProviderError('unavailable', message, { code: TIMED_OUT }));
  }, timeoutMs);
  cutOff.addEventListener('abort', breakOff);
  try {
    return await new Promise<ProviderReply>((resolve, reject) => {
      // A provider that ignores its signal must not hold the job.
      attempt.signal.addEventListener('abort', () => reject(attempt.signal.reason));
      provider.send(request, attempt.signal).then(resolve, reject);
    });
  } catch (error) {
    if (error instanceof WordferryError || isProgrammingError(error) || cutOff.aborted) throw error;
    throw new ProviderError('unavailable', `${provider.name} failed: ${messageOf(error)}`, { cause: error });
  } finally {
    clearTimeout(timer);
    cutOff.removeEventListener('abort', breakOff);
  }
}
