import pLimit from 'p-limit';
import { Watch } from '../../core/async.ts';
import { WordferryError } from '../../core/errors.ts';
import type { Job } from '../job/job.ts';
import { SourceOutput } from '../sources/source-output.ts';
import type { SourceRun, TargetRun } from '../sources/source-run.ts';
import type { Section, Unit } from '../unit.ts';

/** In characters. A window is large enough to fill its requests, and small enough to hold a few in memory. */
export const WINDOW_WEIGHT = 1_500_000;
const MOST_HELD = 6 * WINDOW_WEIGHT;
const WRITES_AT_ONCE = 8;

/** One source that is not wholly written yet. */
interface OpenSource {
  readonly output: SourceOutput;
  /** In order. The first is the next to be written. */
  readonly sections: Section[];
  isRead: boolean;
  isWriting: boolean;
}

/** Writes each section when its last unit is finished, and publishes each source when its last section is written. */
export class Merge {
  readonly #job: Job;
  readonly #open = new Map<SourceRun, OpenSource>();
  /** Under `onFailure: 'fail'`, nothing is published before all is written. */
  readonly #unpublished: SourceOutput[] = [];
  readonly #limit = pLimit(WRITES_AT_ONCE);
  readonly #watch = new Watch();
  #writing = 0;
  /** The weight of the sections that wait to be written. */
  #held = 0;

  constructor(job: Job) {
    this.#job = job;
    job.signal.addEventListener('abort', () => this.#watch.notify());
  }

  /** Too much is stuck behind a slow text or a slow disk for more to be read. */
  get isBehind(): boolean {
    return this.#held > MOST_HELD;
  }

  /** A source begins to be read. */
  open(run: SourceRun): void {
    this.#open.set(run, { output: new SourceOutput(run, this.#job), sections: [], isRead: false, isWriting: false });
  }

  /** The source's next section. */
  expect(section: Section): void {
    this.#held += section.weight;
    this.#open.get(section.run)?.sections.push(section);
    this.#advance(section.run);
  }

  /** The source has no more sections. */
  close(run: SourceRun): void {
    (this.#open.get(run) as OpenSource).isRead = true;
    this.#advance(run);
  }

  /** Gives a source up, in one language or in all. */
  fail(run: SourceRun, error: unknown, target?: TargetRun): void {
    this.#open.get(run)?.output.fail(error, target);
  }

  /** Counts finished units, and starts to write the sections that they complete. */
  add(units: readonly Unit[]): void {
    const { report, progress } = this.#job;
    for (const unit of units) {
      if (unit.pieceOf) continue;
      const { section, characters } = unit.text;
      const { gauge } = section.run.targets[unit.text.units.indexOf(unit)] as TargetRun;
      report.countFinished(unit);
      gauge.done += characters;
      progress.moved(gauge);
      if (--section.unfinished === 0) this.#advance(section.run);
    }
  }

  caughtUp(): Promise<void> {
    return this.#watch.until(() => this.#held <= MOST_HELD - WINDOW_WEIGHT || this.#job.signal.aborted);
  }

  /** Resolves when every source is written, or the job has stopped. */
  done(): Promise<void> {
    return this.#watch.until(() => this.#open.size === 0 || this.#job.signal.aborted);
  }

  /** Publishes what was held back, and throws away what a stopped job left unfinished. */
  async end(): Promise<void> {
    const job = this.#job;
    await this.#watch.until(() => this.#writing === 0);
    for (const { output, sections } of this.#open.values()) {
      for (const section of sections) await closeSection(section);
      await output.discard();
    }
    if (job.options.onFailure === 'fail' && job.report.failures.length > 0 && !job.dryRun) {
      const message = 'Not everything could be translated, so nothing is written.';
      job.stop(new WordferryError(message, { code: 'incomplete' }));
    }
    for (const output of this.#unpublished) {
      await (job.signal.aborted ? output.discard() : output.publish().catch((error: unknown) => job.stop(error)));
    }
  }

  #advance(run: SourceRun): void {
    const source = this.#open.get(run);
    if (!source || source.isWriting || !this.#isReady(source)) return;
    source.isWriting = true;
    this.#writing++;
    void this.#limit(() => this.#write(run, source))
      .catch((error: unknown) => this.#job.stop(error))
      .finally(() => {
        this.#writing--;
        this.#watch.notify();
      });
  }

  /** Whether the source has a section to write, or has come to its end. A caller's abort stops all writing. */
  #isReady({ sections: [next], isRead }: OpenSource): boolean {
    return !this.#job.options.signal?.aborted && (next ? next.unfinished === 0 : isRead);
  }

  async #write(run: SourceRun, source: OpenSource): Promise<void> {
    const { output, sections } = source;
    while (this.#isReady(source)) {
      const section = sections.shift();
      if (!section) {
        await output.end();
        if (this.#job.options.signal?.aborted) return;
        if (this.#job.options.onFailure === 'fail') this.#unpublished.push(output);
        else await output.publish();
        this.#open.delete(run);
        return;
      }
      await output.write(section).finally(() => closeSection(section));
      this.#held -= section.weight;
      this.#watch.notify();
    }
    source.isWriting = false;
  }
}

/** Whatever led here matters more than a failure to clean up. */
async function closeSection({ content }: Section): Promise<void> {
  await Promise.resolve(content.close?.()).catch(() => undefined);
}
