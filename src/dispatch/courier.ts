import { sleep } from '../core/async.ts';
import type { LanguagePair } from '../core/language.ts';
import type { ProviderReply, ProviderRequest } from '../providers/provider.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { attemptsFor, backoffMs } from './backoff.ts';
import {
  type Batch,
  type Entry,
  halve,
  halveByLanguage,
  type Load,
  loadOf,
  ordersOf,
  reject,
  usesMarkup,
} from './batch.ts';
import type { Channel } from './channel.ts';
import { Health } from './health.ts';
import { estimateUsage, reservationFor, type Sender } from './sender.ts';

const ROUNDS = 3;
// By then the back-off has outlasted a quota's window of a minute.
const THROTTLES_BEFORE_A_CUT = 7;
// Nothing this short is too large: a service that says so is refusing it.
const SHORTEST_CUT = 20;

export interface CourierOptions {
  readonly send: Sender;
  readonly signal: AbortSignal;
  readonly context?: string;
  /** Whether a text that is given back as too large can be cut. */
  readonly canCut: boolean;
}

/** What is left to do after a batch's turn. */
export interface Sequel {
  /** To be sent next. */
  readonly now?: readonly Batch[];
  /** To be sent after all else that is queued. */
  readonly later?: readonly Batch[];
  /** The limits have changed: these and all that is queued must be planned again. */
  readonly replan?: readonly Batch[];
}

/** Takes one batch to the provider, with retries, and decides what becomes of it if it fails. */
export class Courier {
  readonly #channel: Channel;
  readonly #options: CourierOptions;
  readonly #health: Health;

  constructor(channel: Channel, options: CourierOptions) {
    this.#channel = channel;
    this.#options = options;
    this.#health = new Health(channel, options.send, options.signal);
  }

  /** Rejects only with a fault that every other batch would meet too. */
  async deliver(planned: Batch): Promise<Sequel> {
    const batch = this.#withoutLostLanguages(planned);
    if (batch.targets.length === 0) return {};
    const load = loadOf(batch);
    const request = this.#requestOf(batch);
    const oversize = this.#checkSize(batch, request, load);
    if (oversize) return oversize;

    const startedAt = performance.now();
    let throttles = 0;
    let failures = 0;
    for (;;) {
      try {
        return this.#answer(batch, load, await this.#options.send(request, load));
      } catch (error) {
        if (!(error instanceof ProviderError)) throw error;
        if (error.kind === 'throttled') {
          const smaller = this.#shrinkThrottled(batch, load, ++throttles);
          if (smaller) return smaller;
        } else if (error.kind !== 'unavailable') {
          return this.#turnedAway(batch, load, error);
        } else if (++failures < attemptsFor(error) && !isBeingIsolated(batch)) {
          // The pacer already holds every request back for as long as the service asked.
          if (!error.details.retryAfterMs)
            await sleep(backoffMs(failures, this.#channel.retryDelayMs), this.#options.signal);
        } else {
          await this.#health.confirmUp(startedAt, firstPair(batch));
          return nextRound(batch, error);
        }
      }
    }
  }

  #requestOf(batch: Batch): ProviderRequest {
    return {
      source: firstPair(batch).source,
      targets: batch.targets,
      texts: batch.entries.map((entry) => entry.text),
      markup: usesMarkup(batch),
      context: this.#options.context,
    };
  }

  #withoutLostLanguages(batch: Batch): Batch {
    const { source } = firstPair(batch);
    const targets = batch.targets.filter((target) => {
      const reason = this.#health.lost({ source, target });
      if (reason) reject({ ...batch, targets: [target] }, reason);
      return !reason;
    });
    return { ...batch, targets };
  }

  /** A request that passes a limit learnt since it was planned, or a whole quota, is not worth sending. */
  #checkSize(batch: Batch, request: ProviderRequest, load: Load): Sequel | undefined {
    const { provider, quotas, capacity } = this.#channel;
    const demand = quotas.length > 0 ? reservationFor(estimateUsage(provider, request, load)) : undefined;
    const quota = quotas.find(({ amount, unit }) => demand && demand[unit] > amount);
    if (!quota && capacity.holds({ size: load.maxCharacters, bytes: load.maxBytes })) return undefined;
    const parts = halve(batch);
    if (parts.length > 0) return { now: parts };
    if (quota && load.maxCharacters < SHORTEST_CUT) {
      throw new ProviderError(
        'setup',
        `A quota of ${quota.amount} ${quota.unit} is too small for any request. Raise it.`,
      );
    }
    capacity.tooLarge(load, {});
    reject(batch, tooLong(provider.name));
    return {};
  }

  #answer(batch: Batch, load: Load, reply: ProviderReply): Sequel {
    // With too many or too few answers, there is no telling which belongs to which text.
    const rows = reply.translations.length === batch.entries.length ? reply.translations : [];
    const skipped: Entry[] = [];
    for (const [at, entry] of batch.entries.entries()) {
      const row = rows[at];
      if (batch.entries.length > 1 && !row?.some(Boolean)) skipped.push(entry);
      else batch.targets.forEach((target, column) => void entry.orders.get(target)?.resolve(row?.[column]));
    }
    this.#health.answered(firstPair(batch).source, batch.targets);
    this.#health.yielded(rows.some((row) => row?.some(Boolean)));
    this.#channel.capacity.accepted(load);

    // A reply that was cut short is no fault of the texts that it did not reach. One text can spoil a whole reply.
    const rest = { ...batch, entries: skipped };
    const again = skipped.length === batch.entries.length ? halve(rest) : skipped.length > 0 ? [rest] : [];
    const changed = this.#channel.capacity.announced(reply.limits);
    return changed ? { replan: again } : { now: again };
  }

  /** Waiting never helps a request that is larger than an unannounced quota. */
  #shrinkThrottled(batch: Batch, load: Load, throttles: number): Sequel | undefined {
    const { capacity, provider } = this.#channel;
    if (throttles < 2 || !capacity.unproven(load)) return undefined;
    if (halve(batch).length > 0) {
      capacity.throttled(load);
      return { replan: [batch] };
    }
    if (throttles < THROTTLES_BEFORE_A_CUT || !this.#options.canCut) return undefined;
    reject(batch, tooLong(provider.name));
    return {};
  }

  async #turnedAway(batch: Batch, load: Load, error: ProviderError): Promise<Sequel> {
    if (error.kind === 'setup' || error.kind === 'exhausted') throw error;
    if (error.kind === 'too-large' && load.maxCharacters >= SHORTEST_CUT) {
      this.#channel.capacity.tooLarge(load, error.details);
      return { replan: [batch] };
    }
    const parts = error.kind === 'language' ? halveByLanguage(batch) : halve(batch);
    if (parts.length > 0) return { now: parts };
    const pair = firstPair(batch);
    if (error.kind === 'language') this.#health.lose(pair, error);
    else await this.#health.refused(pair);
    reject(batch, this.#health.lost(pair) ?? new ProviderError('refused', error.message, error.details));
    return {};
  }
}

export function tooLong(provider: string): ProviderError {
  return new ProviderError('too-large', `The text is too long for one request to ${provider}.`);
}

function firstPair({ entries, targets }: Batch): LanguagePair {
  return { source: entries[0]?.source, target: targets[0] as string };
}

/** A batch that failed every round is searched for the text to blame. Only a lone text is retried on the way. */
function isBeingIsolated(batch: Batch): boolean {
  const orders = ordersOf(batch);
  return orders.length > 1 && orders.every((order) => order.rounds >= ROUNDS);
}

function nextRound(batch: Batch, error: ProviderError): Sequel {
  const orders = ordersOf(batch);
  for (const order of orders) order.rounds++;
  if (orders.some((order) => order.rounds < ROUNDS)) return { later: [batch] };
  const parts = halve(batch);
  if (parts.length === 0) reject(batch, error);
  return { later: parts };
}
