import { Watch } from '../core/async.ts';
import type { LanguagePair } from '../core/language.ts';
import { type Measure, needsMarkup } from '../providers/provider.ts';
import type { Channel } from './channel.ts';
import { type Cell, cellsOf, type PackedRequest, type Row, reject } from './packed-request.ts';
import { Pool } from './pool.ts';
import { type FollowUp, RequestRunner, type RunnerOptions, tooLong } from './request-runner.ts';
import type { Submission, SubmissionResult } from './submission.ts';

export interface DispatcherOptions<Item extends Submission> extends RunnerOptions {
  /** Called before a request leaves, so that no other job buys the same at the same time. */
  claim?(submissions: readonly Item[]): Promise<Claim<Item>>;
  /** Takes one request's results. That request's slot sends nothing more until this resolves. */
  onResults(results: SubmissionResult<Item>[]): Promise<void>;
  /** Hears of an error that is no submission's, such as one from `onResults`. */
  onError(error: unknown): void;
}

export interface Claim<Item extends Submission> {
  /** Those that another job has translated meanwhile. They are not sent, and get no result. */
  readonly obsolete: ReadonlySet<Item>;
  /** Called when the request's results have been dealt with. It never rejects. */
  release(): Promise<void>;
}

/** One job's work on one provider. Submissions gather in a pool, and leave in planned requests. */
export class Dispatcher<Item extends Submission> {
  readonly #channel: Channel;
  readonly #options: DispatcherOptions<Item>;
  readonly #pool: Pool;
  readonly #runner: RequestRunner;
  readonly #watch = new Watch();
  #queue: PackedRequest[] = [];
  #busySlots = 0;
  #holding = true;
  #stopped: { readonly reason: unknown } | undefined;

  constructor(channel: Channel, options: DispatcherOptions<Item>) {
    this.#channel = channel;
    this.#options = options;
    this.#pool = new Pool(channel.capacity);
    this.#runner = new RequestRunner(channel, options);
  }

  /** Returns the results of those that cannot be sent: they are too long, or the provider was given up. */
  submit(submissions: readonly Item[]): SubmissionResult<Item>[] {
    if (this.#stopped) return submissions.map((submission) => ({ submission, error: this.#stopped?.reason }));
    const refused: SubmissionResult<Item>[] = [];
    for (const submission of submissions) {
      const row = this.#pool.find(submission.key) ?? this.#rowOf(submission);
      if (row.cells.size > 0 || this.#channel.capacity.holds(row.measure(row.needsMarkup))) {
        this.#pool.add(row, submission.target, { submissions: [submission], rounds: 0, keptBack: false });
      } else {
        refused.push({ submission, error: tooLong(this.#channel.provider.name) });
      }
    }
    this.#fillSlots();
    return refused;
  }

  /** Plans the pool and starts to send it. While `moreToCome`, the emptiest requests wait to be filled. */
  flush(moreToCome: boolean): void {
    this.#queue = this.#queue.concat(this.#pool.plan(moreToCome));
    this.#fillSlots();
  }

  /** While it holds, as it does at first, only `flush` sends. Otherwise it sends whatever waits as soon as it is idle. */
  hold(holding: boolean): void {
    this.#holding = holding;
    this.#fillSlots();
  }

  /** Whether the provider has not been given up, neither as a whole nor for this pair. */
  serves(pair: LanguagePair): boolean {
    return !this.#stopped && !this.#runner.hasLost(pair);
  }

  /** Resolves when every planned request has left. */
  drained(): Promise<void> {
    return this.#watch.until(() => this.#queue.length === 0);
  }

  /** Resolves when no request is in flight, and all results are dealt with. */
  idle(): Promise<void> {
    return this.#watch.until(() => this.#busySlots === 0);
  }

  #rowOf({ key, text, source }: Submission): Row {
    const measures: Measure[] = [];
    const measure = (markup: boolean): Measure => {
      measures[+markup] ??= this.#channel.provider.measure(text, markup);
      return measures[+markup] as Measure;
    };
    return { key, source, text, needsMarkup: needsMarkup(text.content), cells: new Map(), measure };
  }

  #fillSlots(): void {
    if (this.#options.signal.aborted) this.#queue = [];
    else if (this.#busySlots === 0 && this.#queue.length === 0 && !this.#holding) this.#queue = this.#pool.plan(false);
    while (this.#queue.length > 0 && this.#busySlots < this.#channel.concurrency) {
      void this.#runInSlot(this.#queue.shift() as PackedRequest).catch(this.#options.onError);
    }
    this.#watch.notify();
  }

  async #runInSlot(request: PackedRequest): Promise<void> {
    this.#busySlots++;
    const results: SubmissionResult<Item>[] = [];
    let claim: Claim<Item> | undefined;
    try {
      claim = await this.#options.claim?.(cellsOf(request).flatMap(({ submissions }) => submissions as Item[]));
      const followUp = claim?.obsolete.size
        ? this.#without(claim.obsolete, request)
        : await this.#runner.run(request, results);
      const { now = [], later = [], replan } = followUp;
      this.#queue = [...now, ...this.#queue, ...later, ...(replan ?? [])];
      if (replan) this.#replan();
    } catch (error) {
      this.#stopped ??= { reason: error };
      reject(request, error, results);
    }
    if (this.#stopped) {
      for (const unsent of [...this.#queue.splice(0), ...this.#pool.clear()]) {
        reject(unsent, this.#stopped.reason, results);
      }
    }
    await this.#options.onResults(results).catch(this.#options.onError);
    await claim?.release();
    this.#busySlots--;
    this.#fillSlots();
  }

  #without(obsolete: ReadonlySet<Submission>, { rows, targets }: PackedRequest): FollowUp {
    const pool = new Pool(this.#channel.capacity);
    for (const row of rows) {
      for (const target of targets) {
        const cell = row.cells.get(target) as Cell;
        const submissions = cell.submissions.filter((submission) => !obsolete.has(submission));
        if (submissions.length > 0) pool.add(row, target, { ...cell, submissions });
      }
    }
    return { now: pool.plan(false) };
  }

  #replan(): void {
    const pool = new Pool(this.#channel.capacity);
    for (const request of this.#queue) pool.putBack(request);
    this.#queue = pool.plan(false);
  }
}
