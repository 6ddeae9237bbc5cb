import type { Failure } from '../report.ts';
import type { Outcome } from '../resolve/route.ts';
import type { Output } from '../types.ts';
import type { Job } from './job.ts';
import type { Part, Slot } from './part.ts';
import type { Task } from './task.ts';

/** Small outputs wait for the disk side by side. Large ones take turns, so that only one is in memory. */
const MOST_BYTES_UNAWAITED = 2 ** 20;
const DROPPED: Outcome = { failure: 'It failed in another language.' };

/** One document in one language. */
interface Edition {
  readonly language: string;
  output?: Output;
  /** Segments with words that failed, and all the others. */
  failed: number;
  sound: number;
  abandoned: boolean;
}

/** The way out for one document: it reports each part's outcomes, writes them, and publishes whole files. */
export class Delivery {
  readonly #job: Job;
  readonly #task: Task;
  readonly #editions: Edition[];

  constructor(job: Job, task: Task) {
    this.#job = job;
    this.#task = task;
    this.#editions = task.targets.map((language) => ({ language, failed: 0, sound: 0, abandoned: false }));
  }

  /** Where in the report a remark belongs. */
  place(id?: string, language?: string): Omit<Failure, 'reason'> {
    return { file: this.#task.input.name, id: this.#task.text?.id ?? id, language };
  }

  async write(part: Part, source: string | undefined): Promise<void> {
    for (const slot of part.slots) this.#report(slot, source);
    const { output: open } = this.#task;
    if (!open) return;
    const writing: Promise<void>[] = [];
    for (const [place, edition] of this.#editions.entries()) {
      const target = edition.language;
      if (edition.sound === 0 && part.document.holdsTranslations?.(target)) edition.sound++;
      await this.#attempt(edition, async () => {
        const bytes = await part.document.write({
          source,
          target,
          of: (segment) => part.translationOf(segment, target, place),
          warn: (message, id, details) => this.#job.tally.warn({ ...this.place(id, target), ...details, message }),
        });
        edition.output ??= open(target);
        const { output } = edition;
        const written = this.#attempt(edition, async () => output.write(bytes));
        if (bytes.length > MOST_BYTES_UNAWAITED) await written;
        else writing.push(written);
      });
    }
    await Promise.all(writing);
  }

  /** Lets go of what is held open, and of each output that would be nothing but its source. */
  async end(): Promise<void> {
    await Promise.all(
      this.#editions.map((edition) =>
        edition.failed > 0 && (edition.sound === 0 || this.#task.text)
          ? abandon(edition)
          : this.#attempt(edition, async () => edition.output?.end?.()),
      ),
    );
  }

  async commit(): Promise<void> {
    // Languages may share a file, whose last edition holds them all, so those of one name take turns.
    const turns = new Map<string, Promise<void>>();
    for (const edition of this.#editions) {
      const { output } = edition;
      if (!output) continue;
      const commit = (): Promise<void> => this.#attempt(edition, async () => output.commit());
      turns.set(output.name, turns.get(output.name)?.then(commit) ?? commit());
    }
    await Promise.all(turns.values());
    const { input, text } = this.#task;
    for (const { language, output, abandoned } of this.#editions) {
      if (output && !abandoned)
        this.#job.delivered(text ? undefined : { file: input.name, language, output: output.name });
    }
  }

  async discard(): Promise<void> {
    for (const edition of this.#editions) await abandon(edition);
  }

  /** Gives up one language, and lets the others go on. */
  async fail(language: string, error: unknown): Promise<void> {
    const { signal, tally } = this.#job;
    // What the job's own stop broke off is no fault of the file.
    if (!signal.aborted || error !== signal.reason) tally.failFile(this.place(undefined, language), error);
    for (const edition of this.#editions) if (edition.language === language) await abandon(edition);
  }

  async #attempt(edition: Edition, step: () => Promise<void>): Promise<void> {
    if (!edition.abandoned) await step().catch((error: unknown) => this.fail(edition.language, error));
  }

  #report(slot: Slot, source: string | undefined): void {
    const { tally, options } = this.#job;
    const { segment, outcomes, characters } = slot;
    const drops = options.onFailure === 'drop' && outcomes.some((outcome) => outcome?.failure);
    this.#editions.forEach((edition, place) => {
      const { language } = edition;
      let outcome = outcomes[place];
      if (outcome?.failure) tally.failures.push({ ...this.place(segment.id, language), reason: outcome.failure });
      if (drops && outcome?.answer) {
        tally.settled(outcome, language, characters, -1);
        outcome = outcomes[place] = DROPPED;
        tally.settled(outcome, language, characters);
      }
      if (outcome?.failure) edition.failed++;
      else edition.sound++;
      if (outcome && (outcome.warnings || options.onSegment)) this.#tell(slot, source, language, outcome);
    });
  }

  #tell({ segment, phrase }: Slot, source: string | undefined, language: string, outcome: Outcome): void {
    const { tally, options } = this.#job;
    const { file, id } = this.place(segment.id);
    const warnings = outcome.warnings?.split('\n') ?? [];
    for (const message of warnings) tally.warn({ file, id, language, message });
    options.onSegment?.({
      ...{ file, textId: this.#task.text?.id, segment, source, language },
      ...{ phrase: phrase.content, labels: phrase.labels(), terms: outcome.terms ?? [], warnings },
      ...{ answer: outcome.answer, origin: outcome.origin, provider: outcome.provider, failure: outcome.failure },
    });
  }
}

async function abandon(edition: Edition): Promise<void> {
  if (edition.abandoned) return;
  edition.abandoned = true;
  // Whatever led here matters more than a failure to clean up.
  await edition.output?.discard().catch(() => undefined);
}
