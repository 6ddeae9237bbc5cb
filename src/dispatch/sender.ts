import { isProgrammingError, messageOf, WordferryError } from '../core/errors.ts';
import type { Provider, ProviderReply, ProviderRequest, Usage } from '../providers/provider.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { defaultTimeoutMs } from './backoff.ts';
import type { Channel } from './channel.ts';
import type { Pacer, Permit, PermitRequest, RequestOutcome } from './pacer.ts';
import type { Load } from './packed-request.ts';
import type { Demand } from './quota-account.ts';

const TOKEN_MARGIN = 1.35;
const FRESH_MS = 1500;

/** Makes one attempt at a request. A dry run has a sender that only counts. */
export type Sender = (request: ProviderRequest, load: Load) => Promise<ProviderReply>;

/** Keeps one job's account with one provider. */
export interface Meter {
  /** Sets money aside for a request, or throws if the job may not spend it. */
  commit(estimate: Usage): void;
  /** `usage` is undefined if the request was not billed. */
  settle(estimate: Usage, usage: Usage | undefined): void;
  fault(error: ProviderError): void;
}

export interface SenderOptions extends PermitRequest {
  readonly meter: Meter;
  /** Breaks off requests in flight, whereas `signal` only keeps new ones from leaving. */
  readonly cutOff: AbortSignal;
  readonly beforeRequest?: () => Promise<void>;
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

/** Sends when the pacer allows, within a timeout, and books what it cost. */
export function pacedSender({ provider, pacer }: Channel, options: SenderOptions): Sender {
  const { meter, cutOff } = options;
  return async (request, load) => {
    const problem = provider.problem?.();
    if (problem) throw new ProviderError('setup', problem);
    const estimate = estimateUsage(provider, request, load);
    const release = await permitToSend(pacer, reservationFor(estimate), options);
    let outcome: RequestOutcome = {};
    try {
      meter.commit(estimate);
      const reply = await sendInTime(provider, request, load, cutOff).catch((error: unknown) => {
        const billed = error instanceof ProviderError ? error.details.usage : undefined;
        meter.settle(estimate, billed && priced(provider, billed));
        throw error;
      });
      const usage = priced(provider, reply.usage ?? estimate);
      meter.settle(estimate, usage);
      outcome = { tokens: demandOf(usage).tokens };
      return reply;
    } catch (error) {
      if (error instanceof ProviderError) {
        meter.fault(error);
        const isBusy = error.kind === 'throttled' || error.kind === 'unavailable';
        if (isBusy) outcome = { throttled: error.kind === 'throttled', retryAfterMs: error.details.retryAfterMs };
      }
      throw error;
    } finally {
      // A paid answer matters more than the quota's count: if the store is failing, the next reservation says so.
      await release(outcome).catch(() => undefined);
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
    attempt.abort(
      new ProviderError('unavailable', `${provider.name} gave no answer in ${Math.round(timeoutMs / 1000)} s.`),
    );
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
