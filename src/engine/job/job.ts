import { setMaxListeners } from 'node:events';
import { deferred } from '../../core/async.ts';
import type { Diagnostic } from '../../core/diagnostics.ts';
import { formatWait } from '../../core/duration.ts';
import { diagnosticOf, WordferryError } from '../../core/errors.ts';
import type { Segment } from '../../core/segment.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { pacedSender, type Sender } from '../../dispatch/sender.ts';
import { DEFAULT_PROJECT } from '../../store/ledger.ts';
import { BatchAnswers, type BatchContext } from '../batch-api/batch-answers.ts';
import { type SubmitContext, submitAndWait } from '../batch-api/submit.ts';
import { lengthLimits } from '../hints/length-limit.ts';
import type { Report } from '../report.ts';
import type { Source } from '../sources/source.ts';
import type { JobOptions } from '../types.ts';
import { Bill } from './bill.ts';
import { Delays } from './delays.ts';
import type { DryRun } from './dry-run.ts';
import { type ForcedJob, openForcedJob } from './forced-job.ts';
import { JobMemory } from './job-memory.ts';
import { preparing } from './preparation.ts';
import { ProgressReporter } from './progress.ts';
import { ReportBuilder } from './report-builder.ts';
import type { Resources } from './resources.ts';
import { Routes } from './routes.ts';
import { SourceLanguages } from './source-language.ts';
import { Variants } from './variants.ts';

/** How long the requests in flight, which are paid for, may take to arrive after a job is stopped. */
const GRACE_MS = 2000;

const INTERRUPTED: Diagnostic = { code: 'interrupted', message: 'The job was stopped before its end.' };

/** Each source has its own target languages. */
export type RunOptions = Omit<JobOptions, 'to'>;

/** What the stages of one job share: its options, its services, its counts and its stop signal. */
export class Job {
  readonly sources: readonly Source[];
  readonly options: RunOptions;
  readonly dryRun: DryRun | undefined;
  /** The tenant whose translation memory it uses. */
  readonly project: string;
  readonly memory: JobMemory;
  readonly variants: Variants;
  readonly lengthLimitOf: (segment: Segment) => number | undefined;
  readonly routes: Routes;
  readonly sourceLanguages: SourceLanguages;
  readonly bill: Bill;
  readonly report = new ReportBuilder();
  readonly progress: ProgressReporter;
  readonly delays: Delays = new Delays((delay) => this.progress.delayedBy(delay));
  readonly #resources: Resources;
  readonly #graceOver = deferred();
  readonly #batchAnswers: BatchAnswers;
  readonly #stop = new AbortController();
  readonly #cutOff = new AbortController();
  readonly #startedAt = performance.now();
  readonly #interrupt = (): void => this.stop(this.options.signal?.reason);
  #graceTimer: NodeJS.Timeout | undefined;
  #forced: ForcedJob | undefined;
  #isOver = false;

  constructor(resources: Resources, sources: readonly Source[], options: RunOptions, dryRun?: DryRun) {
    this.sources = sources;
    this.options = options;
    this.dryRun = dryRun;
    this.project = options.project ?? '';
    this.#resources = resources;
    this.memory = new JobMemory(resources, dryRun !== undefined);
    this.variants = new Variants(options);
    this.lengthLimitOf = lengthLimits(options.maxLength);
    this.routes = new Routes(resources, options, sources, this.report, dryRun);
    const texts = sources.flatMap(({ text }) => text?.raw ?? []);
    this.sourceLanguages = new SourceLanguages(this.routes, this.report, texts);
    this.bill = new Bill(
      { project: this.project || DEFAULT_PROJECT, job: options.accounting?.batch ?? '' },
      options.maxCost,
    );
    const sizes = sources.map(({ size, to }) => size * to.length);
    this.progress = new ProgressReporter(this.report.totals, sizes, options.onProgress, (error) => this.stop(error));
    this.#batchAnswers = new BatchAnswers(this.#batchContext());
    setMaxListeners(0, this.#stop.signal, this.#cutOff.signal);
  }

  /** Aborted once the job has stopped early. Its reason says why. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** The time of the oldest machine translation that it may reuse. */
  get reusableSince(): number {
    return this.#forced?.startedAt ?? 0;
  }

  /** It waits for no more answers. Those that still come are remembered, and go no further. */
  get isOver(): boolean {
    return this.#isOver;
  }

  /** Rejects if the job cannot start. */
  async start(): Promise<void> {
    await this.memory.open(this.project, this.sources[0]?.kind !== 'text');
    await this.routes.check();
    if (this.options.force) await this.#force();
    this.options.signal?.addEventListener('abort', this.#interrupt);
    if (this.options.signal?.aborted) this.#interrupt();
  }

  /** Has the providers' batch APIs answer all that the job will ask. A failure stops the job. */
  async awaitBatches(rehearse: SubmitContext['rehearse']): Promise<void> {
    const onWait = (cause: Diagnostic | undefined): void => {
      this.delays.set('batch', cause);
      if (cause) this.progress.busyWith(cause.message);
    };
    await submitAndWait({ ...this.#batchContext(), rehearse, onWait }).catch((error: unknown) => this.stop(error));
  }

  #batchContext(): BatchContext {
    const { project, signal, report } = this;
    return { project, signal, store: () => this.#resources.store(), warn: (warning) => report.warnOnce(warning) };
  }

  /** Only the first reason counts. */
  stop(reason: unknown): void {
    if (this.signal.aborted) return;
    this.#stop.abort(reason);
    const grace = this.options.priority === 'interactive' ? 0 : GRACE_MS;
    this.#graceTimer = setTimeout(() => {
      if (this.#resources.keepsLateAnswers) this.#graceOver.resolve();
      else this.#cutOff.abort(new WordferryError('The job has stopped.'));
    }, grace).unref();
  }

  /** Waits for the requests in flight, unless the job has stopped and leaves them to run on. */
  async awaitRequests(idle: Promise<void>): Promise<void> {
    await Promise.race([idle, this.#graceOver.promise]);
    this.#isOver = true;
  }

  /** Enters in the ledger what was billed and brought no translation. */
  saveBill(): Promise<void> {
    return this.memory.remember([], this.bill);
  }

  /** The function that sends this job's requests to a provider, or in a dry run only counts them. */
  senderFor(channel: Channel): Sender {
    if (this.dryRun) return this.dryRun.sender(channel, this.bill);
    const { name, batchApi } = channel.provider;
    const send = pacedSender(channel, {
      meter: this.bill.meter(channel.provider, () => this.saveBill()),
      priority: this.options.priority ?? 'batch',
      signal: this.signal,
      cutOff: this.#cutOff.signal,
      prepaid: batchApi && ((request) => this.#batchAnswers.replyTo(request, channel, batchApi)),
      beforeRequest: this.options.beforeRequest,
      onWait: ({ waitMs }) => this.progress.busyWith(`waiting ${formatWait(waitMs)} for ${name}'s quota`, waitMs),
      onDelay: (cause) => this.delays.set(name, cause),
      hasFallback: () => this.routes.haveFallbackFor(channel),
    });
    return preparing(channel.provider, send, {
      signal: this.signal,
      onDownload: (download) => this.progress.downloading(download),
      isRestricted: this.#resources.restrictsDownloads,
    });
  }

  async end(): Promise<Report> {
    this.options.signal?.removeEventListener('abort', this.#interrupt);
    await this.saveBill().catch((error: unknown) => this.stop(error));
    if (!this.signal.aborted) await this.#forced?.end();
    this.delays.end();
    this.progress.end(!this.signal.aborted);
    clearTimeout(this.#graceTimer);
    // After a stop, an answer may not have reached the translation memory.
    if (!this.signal.aborted) await this.#batchAnswers.release().catch((error: unknown) => this.stop(error));
    await this.memory.close();
    const { aborted, reason } = this.signal;
    const wasInterrupted = reason === this.options.signal?.reason && !(reason instanceof WordferryError);
    const stoppedBy = wasInterrupted ? INTERRUPTED : diagnosticOf(reason);
    const report = this.report.build({
      stoppedBy: aborted ? stoppedBy : undefined,
      seconds: Math.round(performance.now() - this.#startedAt) / 1000,
      spent: this.bill.spent,
      providers: this.bill.providers,
      glossary: this.routes.glossaryFigures,
    });
    const { accounting, buy = true } = this.options;
    if (buy && !this.dryRun && !accounting?.batch && !accounting?.isRepeat)
      this.#resources.savings.add(this.project, report);
    return report;
  }

  async #force(): Promise<void> {
    const store = await this.#resources.memoryStore();
    this.#forced = store && (await openForcedJob(store, this.project, this.sources, this.dryRun !== undefined));
    if (!this.#forced?.isResumed) return;
    const message = 'The same forced job was stopped before its end, so what that run bought is not bought again.';
    this.report.warnOnce({ code: 'job-resumed', message });
  }
}
