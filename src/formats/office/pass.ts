import type { Content } from '../../core/segment.ts';
import type { Warn } from '../format.ts';
import type { RevisedPart } from '../kit/zip/package.ts';
import type { Locale } from './locale.ts';

/** The text that each code of a content shows, by id: the number in a field, or a tab. */
export type Labels = Readonly<Record<number, string>>;

/**
 * One walk over a file. The same code walks it once to collect its text, when every answer is "no change", and once
 * more for each language. So no tree outlives its paragraph, and reading and writing cannot disagree.
 */
export interface Pass {
  readonly isReading: boolean;
  /** Undefined while reading, and where the language does not change. */
  readonly locale: Locale | undefined;
  /** The translation, if there is one and it differs. `id` names the place in reports. */
  content(id: string, content: Content, headingLevel?: number): Content | undefined;
  /** The translation, or else the text itself. */
  text(id: string, text: string): string;
  /** Makes formatted content the model for its plain copies, as a heading is for its line in a table of contents. */
  model(content: Content, labels: Labels): void;
  warn: Warn;
}

/** Takes a pass over the parts of one file that hold text, one part at a time. */
export type Reviser = (pass: Pass) => Iterable<RevisedPart> | AsyncIterable<RevisedPart>;
