import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import { diagnosticOf, messageOf, WordferryError } from '../../core/errors.ts';
import { Capacity } from '../../dispatch/capacity.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { Dispatcher } from '../../dispatch/dispatcher.ts';
import { pacedSender, type Sender } from '../../dispatch/sender.ts';
import type { JobMemory } from '../memory/job-memory.ts';
import type { Report } from '../report.ts';
import { Resolver } from '../resolve/resolver.ts';
import type { Lane } from '../resolve/route.ts';
import type { JobOptions } from '../types.ts';
import { Accounts } from './accounts.ts';
import type { Delivery } from './delivery.ts';
import { Passage } from './passage.ts';
import { ProgressReporter } from './progress.ts';
import type { Rehearsal } from './rehearsal.ts';
import type { Resources } from './resources.ts';
import { Routes } from './routes.ts';
import { SourceLanguages } from './source-language.ts';
import { Tally } from './tally.ts';
import type { Task } from './task.ts';
import { Traffic } from './traffic.ts';

/** How long the requests in flight, which are paid for, may take to arrive after a job is stopped. */
const GRACE_MS = 2000;
const WRITES_AT_ONCE = 4;

export interface JobParts {
  readonly resources: Resources;
  readonly memory: JobMemory;
  readonly tasks: readonly Task[];
  readonly options: Omit<JobOptions, 'to'>;
  /** Makes it a dry run. */
  readonly rehearsal?: Rehearsal;
}

/** One run over some documents, from the first byte read to the report. */
export class Job {
  readonly options: Omit<JobOptions, 'to'>;
  readonly tally = new Tally();
  readonly writing = pLimit(WRITES_AT_ONCE);
  readonly traffic: Traffic;
  readonly routes: Routes;
  readonly sources: SourceLanguages;
  readonly resolver: Resolver;
  readonly progress: ProgressReporter;
  readonly #parts: JobParts;
  readonly #targets: readonly string[];
  readonly #accounts: Accounts;
  readonly #stop = new AbortController();
  readonly #cutOff = new AbortController();
  readonly #startedAt = performance.now();
  #graceTimer: NodeJS.Timeout | undefined;
  #deliveries = 0;

  constructor(parts: JobParts) {
    const { resources, memory, tasks, options, rehearsal } = parts;
    this.#parts = parts;
    this.options = options;
    this.#accounts = new Accounts(options.maxCost);
    setMaxListeners(0, this.#stop.signal, this.#cutOff.signal);
    this.traffic = new Traffic(memory, (channel) => this.#openLane(channel));
    this.#targets = [...new Set(tasks.flatMap((task) => task.targets))];
    this.routes = new Routes(resources, options, this.#targets, this.traffic, this.tally);
    this.sources = new SourceLanguages(
      this.routes,
      this.tally,
      tasks.flatMap(({ text }) => text?.raw ?? []),
    );
    const sizes = tasks.map(sizeOf);
    this.progress = new ProgressReporter(this.tally.totals, sizes, options.onProgress, (error) => this.stop(error));
    this.resolver = new Resolver({
      ...options,
      memory,
      dry: rehearsal !== undefined,
      onFallback: ({ message }, next) => this.tally.note(`${message} ${next.channel.provider.name} took over.`),
    });
  }

  /** Aborted once the job has stopped early. Its reason says why. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Rejects only if the job cannot start. */
  async run(): Promise<Report> {
    await this.#checkLanguages();
    const { signal } = this.options;
    const interrupt = (): void => this.stop(signal?.reason);
    signal?.addEventListener('abort', interrupt);
    if (signal?.aborted) interrupt();
    try {
      await this.#translateAll();
      await this.traffic.idle();
    } finally {
      signal?.removeEventListener('abort', interrupt);
      clearTimeout(this.#graceTimer);
    }
    this.progress.end(!this.signal.aborted);
    return this.#report();
  }

  stop(reason: unknown): void {
    if (this.signal.aborted) return;
    this.#stop.abort(reason);
    const grace = this.options.priority === 'interactive' ? 0 : GRACE_MS;
    this.#graceTimer = setTimeout(() => this.#cutOff.abort(new WordferryError('The job has stopped.')), grace).unref();
  }

  delivered(output: Report['outputs'][number] | undefined): void {
    this.#deliveries++;
    if (output) this.tally.outputs.push(output);
  }

  /** Whether a fault of this source language is one of the whole job. */
  isUsual(source: string | undefined): boolean {
    return this.#parts.tasks.length === 1 || this.#parts.tasks[0]?.source === source;
  }

  async #checkLanguages(): Promise<void> {
    const checked = new Set<string>();
    for (const { source, targets } of this.#parts.tasks) {
      for (const target of targets) {
        if (checked.size === checked.add(`${source} ${target}`).size) continue;
        await (source ? this.routes.get({ source, target }) : this.routes.checkTarget(target));
      }
    }
  }

  async #translateAll(): Promise<void> {
    const allOrNothing = this.options.onFailure === 'fail';
    const finishing: Promise<Delivery | undefined>[] = [];
    for (const task of this.#parts.tasks) {
      if (this.signal.aborted) break;
      const passage = new Passage(this, task);
      await passage.read();
      this.progress.fileRead(sizeOf(task));
      finishing.push(passage.finish().then((delivery) => (allOrNothing ? delivery : this.#commit(delivery))));
    }
    await this.traffic.sendAll();
    const staged = await Promise.all(finishing);
    const [failure] = this.tally.failures;
    if (allOrNothing && failure && !this.#parts.rehearsal) {
      this.stop(new WordferryError('Not everything could be translated, so nothing is written.'));
    }
    for (const delivery of staged) await (this.signal.aborted ? delivery?.discard() : delivery?.commit());
  }

  async #commit(delivery: Delivery): Promise<undefined> {
    await this.writing(() => (this.options.signal?.aborted ? delivery.discard() : delivery.commit()));
    return undefined;
  }

  #openLane(shared: Channel): Lane {
    const { memory, rehearsal } = this.#parts;
    const { context, split = true } = this.options;
    const { provider, quotas } = shared;
    // What a dry run's stand-in accepts says nothing about the service.
    const channel = rehearsal ? { ...shared, capacity: new Capacity(provider, quotas) } : shared;
    const send = rehearsal?.sender(channel, this.#accounts) ?? this.#sender(channel);
    const digested = (): Promise<void> => memory.settled();
    return {
      channel,
      dispatcher: new Dispatcher(channel, { send, signal: this.signal, context, canCut: split, digested }),
      delivered: (target, characters) => this.#accounts.delivered(provider, target, characters),
    };
  }

  #sender(channel: Channel): Sender {
    const { name } = channel.provider;
    return pacedSender(channel, {
      meter: this.#accounts.meter(channel.provider),
      priority: this.options.priority ?? 'batch',
      signal: this.signal,
      cutOff: this.#cutOff.signal,
      beforeRequest: this.options.beforeRequest,
      onWait: (ms) => this.progress.busyWith(`waiting ${Math.ceil(ms / 1000)} s for ${name}'s quota`, ms),
    });
  }

  #report(): Report {
    const { totals, reuse, outputs, detected, warnings, failures } = this.tally;
    const { aborted, reason } = this.signal;
    const wasInterrupted = aborted && reason === this.options.signal?.reason && !(reason instanceof WordferryError);
    const shortfall = this.#deliveries > 0 ? 'partial' : 'failed';
    return {
      status: aborted ? 'failed' : failures.length > 0 ? shortfall : 'done',
      error: wasInterrupted ? 'The job was stopped before its end.' : aborted ? messageOf(reason) : undefined,
      stoppedBy: aborted && !wasInterrupted ? diagnosticOf(reason) : undefined,
      seconds: Math.round(performance.now() - this.#startedAt) / 1000,
      totals,
      spent: this.#accounts.spent,
      providers: this.#accounts.providers,
      reuse,
      detected: Object.fromEntries(detected),
      outputs,
      glossary: this.routes.glossaryFigures,
      warnings,
      failures,
    };
  }
}

function sizeOf({ input, targets }: Task): number {
  return input.size * targets.length;
}
