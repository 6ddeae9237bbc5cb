import { explain } from '../../../core/diagnostics.ts';
import type { DocumentResult, Output, SegmentResult } from '../../../engine/types.ts';
import { codePointsOf } from '../../../providers/kit/measure.ts';
import type { Database } from '../../../store/schema.ts';
import type { OutputFailure, Reading } from '../records/outputs.ts';
import { type SegmentRow, saveSegments, segmentRowOf } from '../records/segments.ts';
import { fenced } from '../records/tasks.ts';
import { type Target, type Variant, variantsOf } from '../spec.ts';
import { asField } from '../spelling.ts';
import { memoryOf } from '../thread-services.ts';
import type { TaskContext } from './context.ts';

const MOST_UNSAVED_SEGMENTS = 500;

/** One file in one language, with or without the glossary, held back until all of the file's are ready. */
export class PendingOutput {
  readonly target: Target;
  readonly variant: Variant;
  readonly draft: Output;
  reading: Reading;
  /** Undefined while it is under way. */
  result: Pick<DocumentResult, 'written' | 'characters' | 'failedCharacters'> | undefined;
  failures: readonly OutputFailure[] = [];
  /** Its translated code points, by where their translations came from. */
  readonly origins: Record<string, number> = {};
  readonly #context: TaskContext;
  readonly #file: number;
  readonly #unsaved: SegmentRow[] = [];
  #segments = 0;
  #reasons: Map<string | undefined, string> | undefined;

  constructor(context: TaskContext, file: number, target: Target, variant: Variant, draft: Output) {
    this.#context = context;
    this.#file = file;
    this.target = target;
    this.variant = variant;
    this.draft = draft;
    this.reading = { from: context.job.spec.source, to: [target.tag] };
  }

  /** Whether it is the language's translation that people review and download: with the glossary, if there is one. */
  get isFinal(): boolean {
    return variantsOf(this.#context.job.spec, this.target).at(-1) === this.variant;
  }

  /** What the engine writes to. Its commit publishes nothing: the whole file's outputs are published together. */
  get output(): Output {
    const { store, task } = this.#context;
    return {
      name: this.draft.name,
      write: async (chunk) => {
        if (this.#unsaved.length > MOST_UNSAVED_SEGMENTS) await fenced(store, task, this.takeSegments());
        await this.draft.write(chunk);
      },
      end: async () => this.draft.end?.(),
      commit: async () => {},
      discard: () => this.draft.discard(),
    };
  }

  addSegment(result: SegmentResult): void {
    if (!this.isFinal) return;
    const origin = result.answer && (result.provider ?? result.origin);
    if (origin) this.origins[origin] = (this.origins[origin] ?? 0) + codePointsOf({ content: result.phrase });
    if (this.#segments === 0) this.reading = { ...this.reading, from: result.source };
    this.#unsaved.push(segmentRowOf(result, this.#segments++, memoryOf(this.#context.job.project)));
  }

  /** Takes the segments that are not stored yet. The function that stores them may be run again, as a transaction is. */
  takeSegments(): (db: Database) => Promise<void> {
    const rows = this.#unsaved.splice(0);
    return (db) => saveSegments(db, { job: this.#context.job.id, file: this.#file, language: this.target.tag }, rows);
  }

  /** A failure of the whole file stands for all of its segments'. */
  end({ failures, ...result }: DocumentResult): void {
    const whole = failures.find(({ id }) => id === undefined);
    this.result = result;
    this.failures = (whole ? [whole] : failures).map(({ id, code, reason, hint }) => ({
      variant: this.variant,
      id,
      code,
      reason: explain({ message: reason, hint }, asField),
    }));
  }

  /** Gives it up, unless it has ended. */
  fail(reason: string, code?: string): void {
    if (this.result) return;
    this.result = { written: false, characters: 0, failedCharacters: 0 };
    this.failures = [{ variant: this.variant, code, reason }];
  }

  /** Why the segments with this id failed, if one did. */
  reasonFor(id: string): string | undefined {
    this.#reasons ??= new Map(this.failures.map((failure) => [failure.id, failure.reason]));
    return this.#reasons.get(undefined) ?? this.#reasons.get(id);
  }
}
