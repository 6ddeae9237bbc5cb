import { languageName, tryLanguage } from '../../core/language.ts';
import { plainText } from '../../core/segment.ts';
import type { Document, ReadContext } from '../../formats/format.ts';
import { documentsOf } from '../../formats/kit/documents.ts';
import { checkHeapRoom } from '../../formats/kit/heap-room.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { StoreError } from '../../store/store-error.ts';
import type { Asker, Outcome, Route } from '../resolve/route.ts';
import { Delivery } from './delivery.ts';
import type { Job } from './job.ts';
import { Part, type Slot } from './part.ts';
import type { Gauge } from './progress.ts';
import type { Task } from './task.ts';

/** One document's way through a job. Reading runs ahead, and each part is written when its last answer is in. */
export class Passage {
  readonly #job: Job;
  readonly #task: Task;
  readonly #delivery: Delivery;
  readonly #gauges: Gauge[];
  #source: string | undefined;
  /** By target, once the source is settled. Undefined for a language that was given up. */
  #routes: (Route | undefined)[] | undefined;
  /** The writing of the parts so far, which keeps them in order. */
  #written = Promise.resolve();
  #broken = false;

  constructor(job: Job, task: Task) {
    this.#job = job;
    this.#task = task;
    this.#source = task.source;
    this.#delivery = new Delivery(job, task);
    this.#gauges = task.targets.map((language) => ({ file: task.input.name, language, done: 0, total: 0 }));
  }

  /** Resolves when every segment is asked for. */
  async read(): Promise<void> {
    const { tally, signal, traffic } = this.#job;
    const { input, text } = this.#task;
    try {
      for await (const document of documentsOf(await this.#task.format(), input, this.#context())) {
        await this.#admit(document);
        await traffic.room();
      }
      if (text) return;
      tally.totals.files++;
      if (!this.#routes) this.#warn('Nothing in it was found to translate.');
    } catch (error) {
      this.#broken = true;
      if (!signal.aborted) tally.failFile(this.#delivery.place(), error);
    }
  }

  /** Resolves when every part is written, with the outputs that wait to be committed. */
  async finish(): Promise<Delivery> {
    await this.#written;
    await (this.#broken ? this.#delivery.discard() : this.#delivery.end());
    return this.#delivery;
  }

  #context(): ReadContext {
    const { options, signal, progress } = this.#job;
    const { source, targets, formatOptions, input } = this.#task;
    return {
      ...{ source, targets, options: formatOptions, force: options.force, signal },
      warn: (message, id, details) => this.#job.tally.warn({ ...this.#delivery.place(id), ...details, message }),
      progress: (activity, done, total) => progress.busyWith(`${input.name}: ${done} of ${total} ${activity}`),
    };
  }

  #warn(message: string, id?: string): void {
    this.#job.tally.warn({ ...this.#delivery.place(id), message });
  }

  async #admit(document: Document): Promise<void> {
    const { traffic, resolver, signal } = this.#job;
    const part = new Part(document);
    this.#written = this.#written.then(() => this.#write(part));
    try {
      signal.throwIfAborted();
      checkHeapRoom(this.#task.input.name, part.holding(this.#task.targets.length));
      if (part.slots.length > 0) this.#routes ??= await this.#findRoutes(part);
      const all = (this.#routes ?? []).filter((route) => route !== undefined);
      for (const [at, slot] of part.slots.entries()) {
        const { languages } = slot.segment;
        const routes = languages ? all.filter(({ target }) => languages.includes(target)) : all;
        resolver.resolve(resolver.query(slot.phrase, part.hints(at, all)), routes, this.#askerFor(part, slot, routes));
        part.weight += traffic.admit(slot.characters, routes.length);
        if (!traffic.windowIsFull) continue;
        await traffic.nextWindow();
        signal.throwIfAborted();
      }
    } catch (error) {
      this.#broken = true;
      throw error;
    } finally {
      part.arrived();
    }
  }

  async #findRoutes({ document, slots }: Part): Promise<(Route | undefined)[]> {
    const { routes, sources, tally } = this.#job;
    const { input, targets, text } = this.#task;
    this.#source ??= document.language && tryLanguage(document.language);
    if (!this.#source) {
      const texts = slots.map(({ phrase }) => plainText(phrase.content));
      this.#source = await sources.of(input.name, texts, targets);
      if (this.#source && !text) tally.detected.set(input.name, this.#source);
    }
    text?.onSource(this.#source);
    const found: (Route | undefined)[] = [];
    for (const target of targets) {
      const route = await routes.get({ source: this.#source, target }).catch((error: unknown) => {
        if (error instanceof StoreError) this.#job.stop(error);
        return this.#delivery.fail(target, error).then(() => undefined);
      });
      if (route?.lanes.length === 0) {
        const doubt = this.#task.source ? '' : ' If it is not, give its language with --from.';
        this.#warn(`It is in ${languageName(target)} already, and is copied as it is.${doubt}`);
      }
      found.push(route);
    }
    return found;
  }

  /** Counts a slot as asked for, and as settled when its outcomes arrive. */
  #askerFor(part: Part, slot: Slot, routes: readonly Route[]): Asker {
    const { tally, progress } = this.#job;
    const { targets } = this.#task;
    const { characters } = slot;
    part.expect(routes.length);
    tally.asked(characters, routes.length);
    for (const { target } of routes) (this.#gauges[targets.indexOf(target)] as Gauge).total += characters;
    const settle = ({ target }: Route, outcome: Outcome | undefined): void => {
      if (outcome) {
        const place = targets.indexOf(target);
        const gauge = this.#gauges[place] as Gauge;
        slot.outcomes[place] = outcome;
        tally.settled(outcome, target, characters);
        gauge.done += characters;
        progress.moved(gauge);
      }
      part.arrived();
    };
    return { settle, fail: (route, error) => settle(route, this.#afterFault(error)) };
  }

  #afterFault(error: unknown): Outcome | undefined {
    // A language that only this document was found to be in is no reason to stop the others.
    const isOwnFault = error instanceof ProviderError && error.kind === 'language' && !this.#job.isUsual(this.#source);
    if (isOwnFault) return { failure: error.message };
    this.#broken = true;
    this.#job.stop(error);
    return undefined;
  }

  async #write(part: Part): Promise<void> {
    await part.settled;
    try {
      await this.#job.writing(async () => {
        this.#broken ||= this.#job.options.signal?.aborted ?? false;
        if (!this.#broken) await this.#delivery.write(part, this.#source);
      });
    } catch (error) {
      this.#broken = true;
      this.#job.stop(error);
    }
    this.#job.traffic.release(part.weight);
    await Promise.resolve(part.document.close?.()).catch(() => undefined);
  }
}
