import { Watch } from '../core/async.ts';
import type { LanguagePair } from '../core/language.ts';
import type { Recipient } from '../core/recipient.ts';
import { type Measure, needsMarkup, type ProviderText } from '../providers/provider.ts';
import { type Batch, type Entry, reject } from './batch.ts';
import type { Channel } from './channel.ts';
import { Courier, type CourierOptions, tooLong } from './courier.ts';
import { Order, type Reply } from './order.ts';
import { Pool } from './pool.ts';

export interface DispatcherOptions extends CourierOptions {
  /** Resolves when the answers so far are dealt with: stored, or asked for again. The next request waits for it. */
  digested(): Promise<void>;
}

/** One job's work on one provider. Texts are asked for one by one, and leave in planned requests. */
export class Dispatcher {
  readonly #channel: Channel;
  readonly #options: DispatcherOptions;
  readonly #pool: Pool;
  readonly #courier: Courier;
  readonly #watch = new Watch();
  #queue: Batch[] = [];
  #workers = 0;
  #holding = true;
  #stopped: { readonly reason: unknown } | undefined;

  constructor(channel: Channel, options: DispatcherOptions) {
    this.#channel = channel;
    this.#options = options;
    this.#pool = new Pool(channel.capacity);
    this.#courier = new Courier(channel, options);
    options.signal.addEventListener('abort', () => this.#stop(options.signal.reason));
  }

  /** Texts with the same `key` are the same text, so its languages can share a request. */
  ask(key: string, text: ProviderText, { source, target }: LanguagePair, recipient: Recipient<Reply>): void {
    const entry = this.#pool.find(key) ?? this.#entryOf(key, text, source);
    if (this.#stopped) {
      recipient.reject(this.#stopped.reason);
    } else if (entry.orders.size > 0 || this.#channel.capacity.holds(entry.measure(entry.needsMarkup))) {
      this.#pool.add(entry, target, new Order(recipient));
      if (this.#workers === 0 && !this.#holding) this.#pump();
    } else {
      recipient.reject(tooLong(this.#channel.provider.name));
    }
  }

  /** Plans what was asked for and starts to send it. While `moreToCome`, the emptiest requests wait to be filled. */
  flush(moreToCome: boolean): void {
    this.#queue = this.#queue.concat(this.#pool.plan(moreToCome));
    this.#pump();
  }

  /** While it holds, as it does at first, only `flush` sends. Otherwise it sends whatever waits as soon as it is idle. */
  hold(holding: boolean): void {
    this.#holding = holding;
    this.#pump();
  }

  /** Every planned request has left. */
  drained(): Promise<void> {
    return this.#watch.until(() => this.#queue.length === 0);
  }

  idle(): Promise<void> {
    return this.#watch.until(() => this.#workers === 0);
  }

  #entryOf(key: string, text: ProviderText, source: string | undefined): Entry {
    const measures: Measure[] = [];
    const measure = (markup: boolean): Measure => {
      measures[+markup] ??= this.#channel.provider.measure(text, markup);
      return measures[+markup] as Measure;
    };
    return { key, source, text, needsMarkup: needsMarkup(text.content), orders: new Map(), measure };
  }

  #pump(): void {
    while (this.#queue.length > 0 && this.#workers < this.#channel.concurrency) {
      const batch = this.#queue.shift() as Batch;
      void this.#work(() => this.#deliver(batch));
    }
    if (this.#workers === 0 && !this.#holding && !this.#pool.isEmpty) {
      // Texts that are asked for again arrive in a burst, which should leave together.
      void this.#work(() => this.#options.digested().then(() => this.flush(false)));
    }
    this.#watch.notify();
  }

  async #work(task: () => Promise<void>): Promise<void> {
    this.#workers++;
    await task().catch((error: unknown) => this.#stop(error));
    this.#workers--;
    this.#pump();
  }

  async #deliver(batch: Batch): Promise<void> {
    const sequel = await this.#courier.deliver(batch).catch((error: unknown) => {
      reject(batch, error);
      throw error;
    });
    const { now = [], later = [], replan } = sequel;
    this.#queue = [...now, ...this.#queue, ...later, ...(replan ?? [])];
    if (this.#stopped) this.#stop(this.#stopped.reason);
    else if (replan) this.#replan();
    await this.#options.digested();
  }

  #replan(): void {
    const pool = new Pool(this.#channel.capacity);
    for (const batch of this.#queue) pool.putBack(batch);
    this.#queue = pool.plan(false);
  }

  #stop(reason: unknown): void {
    this.#stopped ??= { reason };
    for (const batch of [...this.#queue.splice(0), ...this.#pool.clear()]) reject(batch, this.#stopped.reason);
    this.#watch.notify();
  }
}
