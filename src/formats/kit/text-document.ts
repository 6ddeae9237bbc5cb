import type { Code, Segment } from '../../core/segment.ts';
import type { Document, Translation } from '../format.ts';
import { type DecodedText, encodeText } from './decode.ts';
import type { Span } from './markup/pieces.ts';
import { type Edit, splice } from './splice.ts';

/** Where a segment stands in its file's text. */
export interface SegmentPlace extends Span {
  /** What one of its codes stands for. */
  markupOf?(code: Code): string;
  /** Markup within the place that is written anew with the text, as an underline is, in a form that no text changes. */
  readonly frame?: readonly string[];
}

export interface TextLayout extends Pick<DecodedText, 'text' | 'bom'> {
  readonly segments: readonly Segment[];
  /** Undefined for a segment that is not one stretch of the text. */
  placeOf(segment: Segment): SegmentPlace | undefined;
  /** What a translation changes, in order. */
  editsFor(translation: Translation): Edit[];
}

/** A document that is written by editing its text. A project can update its translation a segment at a time. */
export class TextDocument implements Document {
  readonly layout: TextLayout;
  readonly segments: readonly Segment[];

  constructor(layout: TextLayout) {
    this.layout = layout;
    this.segments = layout.segments;
  }

  // A property, so that a format can wrap the document by spreading it.
  readonly write = (translation: Translation): Uint8Array =>
    encodeText(splice(this.layout.text, this.layout.editsFor(translation)), this.layout);
}
