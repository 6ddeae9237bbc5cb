import { cached } from '../../core/collections.ts';
import type { Diagnostic, Hint } from '../../core/diagnostics.ts';
import { languageName } from '../../core/language.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { Dispatcher } from '../../dispatch/dispatcher.ts';
import type { SubmissionResult } from '../../dispatch/submission.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import type { Job } from '../job/job.ts';
import { languageStyleOf, styleFor } from '../job/style.ts';
import { type Attempt, firstAttempt, nextStep, noteAnswers } from '../repair/attempts.ts';
import { cutIntoPieces } from '../repair/long-text.ts';
import type { Warning } from '../report.ts';
import { isStopgap, type Route, type Unit } from '../unit.ts';
import { claim } from './claim.ts';

const LET_IT_BE_CUT: Hint = {
  option: 'split: false',
  text: 'Shorten it, or do without {option}.',
  otherwise: 'Shorten it.',
};

/** Where the stage's units go. The request that they came from holds its slot until these resolve. */
export interface TranslateOutputs {
  /** Takes one request's finished units, each with a translation or a failure. */
  onAnswers(units: readonly Unit[]): Promise<void>;
  /** Takes the pieces of texts that are too long for a request. */
  onPieces(units: readonly Unit[]): Promise<void>;
  /** Takes the units that another job translated while they waited to be sent. */
  onReused(units: readonly Unit[]): Promise<void>;
}

/** What one request's results lead to. */
interface Sorted {
  readonly finished: Unit[];
  readonly attempts: Attempt[];
  readonly pieces: Unit[];
}

/** Plans units into requests, sends them, checks and repairs the answers, and falls back on later providers. */
export class Translate {
  readonly #job: Job;
  readonly #outputs: TranslateOutputs;
  readonly #dispatchers = new Map<Channel, Dispatcher<Attempt>>();
  /** Whether units wait for `sendFullRequests`, so that they are planned together. */
  #holding = true;

  constructor(job: Job, outputs: TranslateOutputs) {
    this.#job = job;
    this.#outputs = outputs;
  }

  /** The units wait to be sent. */
  add(units: readonly Unit[]): Promise<void> {
    return this.#submit(units.map((unit) => firstAttempt(unit)));
  }

  /** Sends this window once the last one has left. Its emptiest requests wait to be filled by the next. */
  async sendFullRequests(): Promise<void> {
    await Promise.all(Array.from(this.#dispatchers.values(), (dispatcher) => dispatcher.drained()));
    for (const dispatcher of this.#dispatchers.values()) dispatcher.flush(true);
  }

  /** Keeps nothing back until `end`. */
  async sendAllUntil(end: Promise<void>): Promise<void> {
    for (const dispatcher of this.#dispatchers.values()) dispatcher.flush(false);
    this.#hold(false);
    await end;
    this.#hold(true);
  }

  /** Resolves when no request is in flight, and every answer has been passed on. */
  async idle(): Promise<void> {
    await Promise.all(Array.from(this.#dispatchers.values(), (dispatcher) => dispatcher.idle()));
  }

  #hold(holding: boolean): void {
    this.#holding = holding;
    for (const dispatcher of this.#dispatchers.values()) dispatcher.hold(holding);
  }

  #dispatcher(channel: Channel): Dispatcher<Attempt> {
    return cached(this.#dispatchers, channel, () => {
      const { signal, options } = this.#job;
      const dispatcher = new Dispatcher<Attempt>(channel, {
        send: this.#job.senderFor(channel),
        signal,
        context: options.context,
        styleOf: (target) => styleFor(channel.provider, languageStyleOf(options, target)),
        canCut: options.split !== false,
        claim: this.#job.memory.claims && ((attempts) => claim(attempts, this.#job, this.#outputs.onReused)),
        onResults: (results) => this.#handle(results),
        onError: (error) => this.#job.stop(error),
      });
      dispatcher.hold(this.#holding);
      return dispatcher;
    });
  }

  async #submit(attempts: readonly Attempt[]): Promise<void> {
    const byChannel = new Map<Channel, Attempt[]>();
    for (const attempt of attempts) cached(byChannel, attempt.channel, () => []).push(attempt);
    const refused = [...byChannel].flatMap(([channel, some]) => this.#dispatcher(channel).submit(some));
    if (refused.length > 0) await this.#handle(refused);
  }

  async #handle(results: readonly SubmissionResult<Attempt>[]): Promise<void> {
    const sorted: Sorted = { finished: [], attempts: [], pieces: [] };
    noteAnswers(results);
    for (const result of results) {
      const { unit, channel } = result.submission;
      const step = nextStep(result);
      if ('attempts' in step) {
        for (const attempt of step.attempts) sorted.attempts.push(attempt);
      } else if ('error' in step) {
        this.#recover(result.submission, step.error, sorted);
      } else {
        unit.target = step.answer;
        unit.origin = 'provider';
        unit.provider = channel.provider.name;
        unit.channel = channel;
        unit.warnings = step.warning && [step.warning];
        this.#job.bill.delivered(channel.provider, unit.route.target, codePointsOf(unit.text.phrase));
        if (isStopgap(channel, unit.route)) this.#job.report.warnOnce(stopgapUsed(channel, unit.route));
        sorted.finished.push(unit);
      }
    }
    if (sorted.finished.length > 0) await this.#outputs.onAnswers(sorted.finished);
    await this.#job.saveBill();
    if (this.#job.signal.aborted) return;
    if (sorted.pieces.length > 0) await this.#outputs.onPieces(sorted.pieces);
    await this.#submit(sorted.attempts);
  }

  /** Cuts a text that was too long, else hands it to the next provider, else gives it up. */
  #recover({ unit, channel, faults: earlier }: Attempt, error: unknown, sorted: Sorted): void {
    const job = this.#job;
    if (!(error instanceof ProviderError)) job.stop(error);
    if (job.signal.aborted || !(error instanceof ProviderError)) return;

    const mayCut = job.options.split !== false;
    const pieces = error.kind === 'too-large' && mayCut ? cutIntoPieces(unit, channel, job.project) : [];
    for (const piece of pieces) sorted.pieces.push(piece);
    if (pieces.length > 0) return;

    const faults = [...earlier, error];
    const next = unit.route.channels[faults.length];
    if (next) {
      const message = `${error.diagnostic.message} ${next.provider.name} took over.`;
      if (affectsEveryText(error)) job.report.warnOnce({ code: 'fallback-used', message, hint: error.hint });
      sorted.attempts.push(firstAttempt(unit, faults));
      return;
    }
    unit.failure = faults.every(affectsEveryText) ? this.#giveUp(unit.route, faults) : combined(faults);
    if (error.kind === 'too-large' && !mayCut) unit.failure = { ...unit.failure, hint: LET_IT_BE_CUT };
    if (!job.signal.aborted) sorted.finished.push(unit);
  }

  /** A pair whose providers have all failed fails alone. The job stops only if no other pair has a provider left. */
  #giveUp(route: Route, faults: readonly ProviderError[]): Diagnostic {
    if (route.failure) return route.failure;
    route.failure = combined(faults);
    const { routes, sources } = this.#job;
    const last = faults.at(-1) as ProviderError;
    const isServed = (other: Route): boolean =>
      other.channels.some((channel) => this.#dispatchers.get(channel)?.serves(other) ?? true);
    // A language that only one file was found to be in says nothing about the files that are still to be read.
    const isOneFiles = last.kind === 'language' && sources.length > 1 && sources[0]?.from !== route.source;
    if (!isOneFiles && !routes.found.some(isServed)) {
      const details = { ...route.failure, cause: last };
      this.#job.stop(faults.length > 1 ? new ProviderError(last.kind, route.failure.message, details) : last);
    }
    return route.failure;
  }
}

/** Whether every other text on the same provider and languages would meet the fault too. */
function affectsEveryText({ kind }: ProviderError): boolean {
  return kind === 'setup' || kind === 'exhausted' || kind === 'language';
}

function stopgapUsed({ provider }: Channel, { target }: Route): Warning {
  const message = `${languageName(target)} has only the gist, from ${provider.name}. A later run replaces it once the model is there.`;
  return { code: 'stopgap-used', message, language: target };
}

function combined(faults: readonly ProviderError[]): Diagnostic {
  const hint = faults.findLast((fault) => fault.hint)?.hint;
  const message = faults.map(({ diagnostic }) => diagnostic.message).join(' ');
  return { code: (faults.at(-1) as ProviderError).code, message, ...(hint && { hint }) };
}
