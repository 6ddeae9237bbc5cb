import { setMaxListeners } from 'node:events';
import type { Diagnostic } from '../../core/diagnostics.ts';
import { diagnosticOf, WordferryError } from '../../core/errors.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { pacedSender, type Sender } from '../../dispatch/sender.ts';
import type { Report } from '../report.ts';
import type { Source } from '../sources/source.ts';
import type { JobOptions } from '../types.ts';
import { Bill } from './bill.ts';
import type { DryRun } from './dry-run.ts';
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
  /** The time of the oldest machine translation that it may reuse. */
  readonly reusableSince: number;
  readonly memory: JobMemory;
  readonly variants: Variants;
  readonly routes: Routes;
  readonly sourceLanguages: SourceLanguages;
  readonly bill: Bill;
  readonly report = new ReportBuilder();
  readonly progress: ProgressReporter;
  readonly #resources: Resources;
  readonly #stop = new AbortController();
  readonly #cutOff = new AbortController();
  readonly #startedAt = performance.now();
  readonly #interrupt = (): void => this.stop(this.options.signal?.reason);
  #graceTimer: NodeJS.Timeout | undefined;

  constructor(resources: Resources, sources: readonly Source[], options: RunOptions, dryRun?: DryRun) {
    this.#resources = resources;
    this.sources = sources;
    this.options = options;
    this.dryRun = dryRun;
    this.project = options.project ?? '';
    this.reusableSince = options.force ? Date.now() + 1 : 0;
    this.memory = new JobMemory(() => resources.memoryStore(), dryRun !== undefined);
    this.variants = new Variants(options);
    this.routes = new Routes(resources, options, sources, this.report, dryRun);
    const texts = sources.flatMap(({ text }) => text?.raw ?? []);
    this.sourceLanguages = new SourceLanguages(this.routes, this.report, texts);
    this.bill = new Bill(options.maxCost);
    const sizes = sources.map(({ size, to }) => size * to.length);
    this.progress = new ProgressReporter(this.report.totals, sizes, options.onProgress, (error) => this.stop(error));
    setMaxListeners(0, this.#stop.signal, this.#cutOff.signal);
  }

  /** Aborted once the job has stopped early. Its reason says why. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Rejects if the job cannot start. */
  async start(): Promise<void> {
    await this.memory.open();
    await this.routes.check();
    this.options.signal?.addEventListener('abort', this.#interrupt);
    if (this.options.signal?.aborted) this.#interrupt();
  }

  /** Only the first reason counts. */
  stop(reason: unknown): void {
    if (this.signal.aborted) return;
    this.#stop.abort(reason);
    const grace = this.options.priority === 'interactive' ? 0 : GRACE_MS;
    this.#graceTimer = setTimeout(() => this.#cutOff.abort(new WordferryError('The job has stopped.')), grace).unref();
  }

  /** The function that sends this job's requests to a provider, or in a dry run only counts them. */
  senderFor(channel: Channel): Sender {
    if (this.dryRun) return this.dryRun.sender(channel, this.bill);
    const { name } = channel.provider;
    const send = pacedSender(channel, {
      meter: this.bill.meter(channel.provider),
      priority: this.options.priority ?? 'batch',
      signal: this.signal,
      cutOff: this.#cutOff.signal,
      beforeRequest: this.options.beforeRequest,
      onWait: (ms) => this.progress.busyWith(`waiting ${Math.ceil(ms / 1000)} s for ${name}'s quota`, ms),
    });
    return preparing(channel.provider, send, {
      signal: this.signal,
      onDownload: (download) => this.progress.downloading(download),
      isRestricted: this.#resources.restrictsDownloads,
    });
  }

  async end(): Promise<Report> {
    this.options.signal?.removeEventListener('abort', this.#interrupt);
    this.progress.end(!this.signal.aborted);
    clearTimeout(this.#graceTimer);
    await this.memory.close();
    const { aborted, reason } = this.signal;
    const wasInterrupted = reason === this.options.signal?.reason && !(reason instanceof WordferryError);
    const stoppedBy = wasInterrupted ? INTERRUPTED : diagnosticOf(reason);
    return this.report.build({
      stoppedBy: aborted ? stoppedBy : undefined,
      seconds: Math.round(performance.now() - this.#startedAt) / 1000,
      spent: this.bill.spent,
      providers: this.bill.providers,
      glossary: this.routes.glossaryFigures,
    });
  }
}
