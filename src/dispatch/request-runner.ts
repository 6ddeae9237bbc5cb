import { sleep } from '../core/async.ts';
import type { LanguagePair } from '../core/language.ts';
import type { LanguageStyle, ProviderReply, ProviderRequest } from '../providers/provider.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { attemptsFor, backoffMs } from './backoff.ts';
import type { Channel } from './channel.ts';
import { Health } from './health.ts';
import {
  cellsOf,
  halve,
  halveByLanguage,
  type Load,
  loadOf,
  type PackedRequest,
  type Row,
  reject,
  usesMarkup,
} from './packed-request.ts';
import { estimateUsage, reservationFor, type Sender } from './sender.ts';
import type { SubmissionResult } from './submission.ts';

const ROUNDS = 3;
// By then the back-off has outlasted a quota's window of a minute.
const THROTTLES_BEFORE_A_CUT = 7;
// Nothing this short is too large: a service that says so is refusing it.
const SHORTEST_CUT = 20;

export interface RunnerOptions {
  readonly send: Sender;
  readonly signal: AbortSignal;
  readonly context?: string;
  /** What the provider is told of a target language. */
  styleOf?(target: string): LanguageStyle;
  /** Whether a text that is given back as too large can be cut. */
  readonly canCut: boolean;
}

/** What is left to send after a request has run. */
export interface FollowUp {
  /** To be sent next. */
  readonly now?: readonly PackedRequest[];
  /** To be sent after all else that is queued. */
  readonly later?: readonly PackedRequest[];
  /** The limits have changed: these and all that is queued must be planned again. */
  readonly replan?: readonly PackedRequest[];
}

/** Sends one request to the provider, with retries, and decides what becomes of it if it fails. */
export class RequestRunner {
  readonly #channel: Channel;
  readonly #options: RunnerOptions;
  readonly #health: Health;

  constructor(channel: Channel, options: RunnerOptions) {
    this.#channel = channel;
    this.#options = options;
    this.#health = new Health(channel, options.send, options.signal);
  }

  /** Adds what is decided to `results`. It rejects only with a fault that every other request would meet too. */
  async run(planned: PackedRequest, results: SubmissionResult[]): Promise<FollowUp> {
    const request = this.#withoutLostLanguages(planned, results);
    if (request.targets.length === 0) return {};
    const load = loadOf(request);
    const body = this.#requestOf(request);
    const oversize = this.#checkSize(request, body, load, results);
    if (oversize) return oversize;

    const startedAt = performance.now();
    let throttles = 0;
    let failures = 0;
    for (;;) {
      try {
        return this.#answer(request, load, await this.#options.send(body, load), results);
      } catch (error) {
        if (!(error instanceof ProviderError)) throw error;
        if (error.kind === 'throttled') {
          const smaller = this.#shrinkThrottled(request, load, ++throttles, results);
          if (smaller) return smaller;
        } else if (error.kind !== 'unavailable') {
          return this.#turnedAway(request, load, error, results);
        } else if (++failures < attemptsFor(error) && !isBeingIsolated(request)) {
          // The pacer already holds every request back for as long as the service asked.
          if (!error.details.retryAfterMs)
            await sleep(backoffMs(failures, this.#channel.retryDelayMs), this.#options.signal);
        } else {
          await this.#health.confirmUp(startedAt, firstPair(request));
          return nextRound(request, error, results);
        }
      }
    }
  }

  /** Whether the provider turned out to lack the pair. */
  hasLost(pair: LanguagePair): boolean {
    return this.#health.lost(pair) !== undefined;
  }

  #requestOf(request: PackedRequest): ProviderRequest {
    return {
      source: firstPair(request).source,
      targets: request.targets,
      texts: request.rows.map((row) => row.text),
      markup: usesMarkup(request),
      context: this.#options.context,
      ...this.#options.styleOf?.(firstPair(request).target),
    };
  }

  #withoutLostLanguages(request: PackedRequest, results: SubmissionResult[]): PackedRequest {
    const { source } = firstPair(request);
    const targets = request.targets.filter((target) => {
      const reason = this.#health.lost({ source, target });
      if (reason) reject({ ...request, targets: [target] }, reason, results);
      return !reason;
    });
    return { ...request, targets };
  }

  /** A request that passes a limit learnt since it was planned, or a whole quota, is not worth sending. */
  #checkSize(
    request: PackedRequest,
    body: ProviderRequest,
    load: Load,
    results: SubmissionResult[],
  ): FollowUp | undefined {
    const { provider, quotas, capacity } = this.#channel;
    const demand = quotas.length > 0 ? reservationFor(estimateUsage(provider, body, load)) : undefined;
    const quota = quotas.find(({ amount, unit }) => demand && demand[unit] > amount);
    if (!quota && capacity.holds({ size: load.maxCharacters, bytes: load.maxBytes })) return undefined;
    const halves = halve(request);
    if (halves.length > 0) return { now: halves };
    if (quota && load.maxCharacters < SHORTEST_CUT) {
      throw new ProviderError(
        'setup',
        `A quota of ${quota.amount} ${quota.unit} is too small for any request. Raise it.`,
      );
    }
    capacity.tooLarge(load, {});
    reject(request, tooLong(provider.name), results);
    return {};
  }

  #answer(request: PackedRequest, load: Load, reply: ProviderReply, results: SubmissionResult[]): FollowUp {
    // With too many or too few answers, there is no telling which belongs to which text.
    const answers = reply.translations.length === request.rows.length ? reply.translations : [];
    const skipped: Row[] = [];
    for (const [at, row] of request.rows.entries()) {
      if (request.rows.length > 1 && !answers[at]?.some(Boolean)) {
        skipped.push(row);
        continue;
      }
      for (const [column, target] of request.targets.entries()) {
        const answer = answers[at]?.[column];
        const warning = reply.warnings?.[at]?.[column];
        for (const submission of row.cells.get(target)?.submissions.splice(0) ?? [])
          results.push({ submission, answer, warning });
      }
    }
    this.#health.answered(firstPair(request).source, request.targets);
    this.#health.yielded(answers.some((row) => row?.some(Boolean)));
    this.#channel.capacity.accepted(load);

    // A reply that was cut short is no fault of the texts that it did not reach. One text can spoil a whole reply.
    const rest = { ...request, rows: skipped };
    const again = skipped.length === request.rows.length ? halve(rest) : skipped.length > 0 ? [rest] : [];
    const changed = this.#channel.capacity.announced(reply.limits);
    return changed ? { replan: again } : { now: again };
  }

  /** Waiting never helps a request that is larger than an unannounced quota. */
  #shrinkThrottled(
    request: PackedRequest,
    load: Load,
    throttles: number,
    results: SubmissionResult[],
  ): FollowUp | undefined {
    const { capacity, provider } = this.#channel;
    if (throttles < 2 || !capacity.unproven(load)) return undefined;
    if (halve(request).length > 0) {
      capacity.throttled(load);
      return { replan: [request] };
    }
    if (throttles < THROTTLES_BEFORE_A_CUT || !this.#options.canCut) return undefined;
    reject(request, tooLong(provider.name), results);
    return {};
  }

  async #turnedAway(
    request: PackedRequest,
    load: Load,
    error: ProviderError,
    results: SubmissionResult[],
  ): Promise<FollowUp> {
    if (error.kind === 'setup' || error.kind === 'exhausted') throw error;
    if (error.kind === 'too-large' && load.maxCharacters >= SHORTEST_CUT) {
      this.#channel.capacity.tooLarge(load, error.details);
      return { replan: [request] };
    }
    const halves = error.kind === 'language' ? halveByLanguage(request) : halve(request);
    if (halves.length > 0) return { now: halves };
    const pair = firstPair(request);
    if (error.kind === 'language') this.#health.lose(pair, error);
    else await this.#health.refused(pair);
    reject(
      request,
      this.#health.lost(pair) ?? new ProviderError('refused', error.diagnostic.message, error.details),
      results,
    );
    return {};
  }
}

export function tooLong(provider: string): ProviderError {
  return new ProviderError('too-large', `The text is too long for one request to ${provider}.`);
}

function firstPair({ rows, targets }: PackedRequest): LanguagePair {
  return { source: rows[0]?.source, target: targets[0] as string };
}

/** A request that failed every round is searched for the text to blame. Only a lone text is retried on the way. */
function isBeingIsolated(request: PackedRequest): boolean {
  const cells = cellsOf(request);
  return cells.length > 1 && cells.every((cell) => cell.rounds >= ROUNDS);
}

function nextRound(request: PackedRequest, error: ProviderError, results: SubmissionResult[]): FollowUp {
  const cells = cellsOf(request);
  for (const cell of cells) cell.rounds++;
  if (cells.some((cell) => cell.rounds < ROUNDS)) return { later: [request] };
  const halves = halve(request);
  if (halves.length === 0) reject(request, error, results);
  return { later: halves };
}
