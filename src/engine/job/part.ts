import { deferred } from '../../core/async.ts';
import { sum } from '../../core/collections.ts';
import { type Content, hasWords, plainText, type Segment } from '../../core/segment.ts';
import type { Document } from '../../formats/format.ts';
import type { Holding } from '../../formats/kit/heap-room.ts';
import { Phrase } from '../../formats/kit/phrase/phrase.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import type { Hints, Outcome, Route } from '../resolve/route.ts';

/** A segment with words, and what became of it in each of the document's languages. */
export interface Slot {
  readonly segment: Segment;
  readonly phrase: Phrase;
  readonly characters: number;
  /** By the language's place among the targets. Empty where it was not asked for. */
  readonly outcomes: (Outcome | undefined)[];
}

/** A document, or one stretch of a streamed file, on its way from being read to being written. */
export class Part {
  readonly document: Document;
  readonly slots: Slot[] = [];
  /** What it holds of the job's window. */
  weight = 0;
  readonly #settled = deferred();
  /** The outcomes still due, and one for as long as more may be asked for. */
  #due = 1;
  #bySegment: Map<Segment, Slot> | undefined;

  constructor(document: Document) {
    this.document = document;
    for (const segment of document.segments) {
      const phrase = hasWords(segment.content) ? new Phrase(segment.content) : undefined;
      if (!phrase || !hasWords(phrase.content)) continue;
      this.slots.push({ segment, phrase, characters: codePointsOf(segment), outcomes: [] });
    }
  }

  /** Resolves when every outcome has arrived, or never will. */
  get settled(): Promise<void> {
    return this.#settled.promise;
  }

  holding(languages: number): Holding {
    return { texts: this.slots.length, characters: sum(this.slots, ({ characters }) => characters), languages };
  }

  expect(outcomes: number): void {
    this.#due += outcomes;
  }

  /** Called once for each outcome that is expected, and once when no more will follow. */
  arrived(): void {
    if (--this.#due === 0) this.#settled.resolve();
  }

  hints(at: number, routes: readonly Route[]): Hints {
    if (!routes.some((route) => route.examples)) return NO_HINTS;
    const textAt = (place: number): string | undefined => {
      const slot = this.slots[place];
      return slot && plainText(slot.segment.content);
    };
    const { note, key } = (this.slots[at] as Slot).segment;
    return { note, key, before: textAt(at - 1), after: textAt(at + 1) };
  }

  translationOf(segment: Segment, target: string, place: number): Content | undefined {
    if (segment.languages && !segment.languages.includes(target)) return undefined;
    this.#bySegment ??= new Map(this.slots.map((slot) => [slot.segment, slot]));
    const slot = this.#bySegment.get(segment);
    if (!slot) return segment.content;
    const answer = slot.outcomes[place]?.answer;
    return answer && slot.phrase.restore(answer);
  }
}

const NO_HINTS: Hints = {};
