import type { Output, SegmentResult } from '../../../engine/types.ts';
import { codePointsOf } from '../../../providers/kit/measure.ts';
import type { OutputFailure } from '../records/outputs.ts';
import type { Target, Variant } from '../spec.ts';

/** One file in one language, with or without the glossary, held back until all of the file's are ready. */
export class Rendition {
  readonly target: Target;
  readonly variant: Variant;
  readonly draft: Output;
  /** The reason for each segment that failed, by its id. */
  readonly #failedSegments = new Map<string, string>();
  #fault: string | undefined;
  #state: 'open' | 'written' | 'given up' = 'open';
  /** Code points of the segments so far, and of the failed ones among them. */
  seen = 0;
  failed = 0;

  constructor(target: Target, variant: Variant, draft: Output) {
    this.target = target;
    this.variant = variant;
    this.draft = draft;
  }

  get isOver(): boolean {
    return this.#state !== 'open';
  }

  get isWritten(): boolean {
    return this.#state === 'written';
  }

  get failures(): OutputFailure[] {
    const { variant } = this;
    if (this.#fault !== undefined) return [{ variant, reason: this.#fault }];
    return Array.from(this.#failedSegments, ([id, reason]) => ({ variant, id, reason }));
  }

  reasonFor(id: string): string | undefined {
    return this.#fault ?? this.#failedSegments.get(id);
  }

  count({ segment, failure }: SegmentResult): void {
    const characters = codePointsOf(segment);
    this.seen += characters;
    if (failure === undefined) return;
    this.failed += characters;
    this.#failedSegments.set(segment.id, failure);
  }

  fail(reason: string): void {
    if (this.isOver) return;
    this.#state = 'given up';
    this.#fault = reason;
  }

  /** The engine has ended without writing it, as it does when every segment failed. */
  giveUp(): void {
    if (this.#failedSegments.size === 0) this.fail('No translation was written. Submit the file again.');
    else if (!this.isOver) this.#state = 'given up';
  }

  /** What the engine writes to. Its commit only ends the draft, and then calls `onWritten`. */
  output(onWritten: () => Promise<void>, onError: (error: unknown) => void): Output {
    const watched = (step: Promise<void>): Promise<void> =>
      step.catch((error: unknown) => {
        onError(error);
        throw error;
      });
    const commit = async (): Promise<void> => {
      await this.draft.end?.();
      this.#state = 'written';
      await onWritten();
    };
    return {
      name: this.draft.name,
      write: (chunk) => watched(this.draft.write(chunk)),
      commit: () => watched(commit()),
      discard: async () => (this.isWritten ? undefined : this.draft.discard()),
    };
  }
}
