import type { Dict, Ref } from '../file/values.ts';
import type { Box, Matrix } from '../geometry.ts';
import type { GlyphFacts } from './font-traits.ts';
import type { Operation } from './operations.ts';
import type { Paint } from './paint.ts';
import type { SourceFont } from './source-font.ts';

/** All that a page draws, in the coordinates of its view. Reading a page twice gives the same lists. */
export interface Scene {
  readonly stream: StreamRun;
  readonly glyphs: Glyph[];
  readonly shapes: Shape[];
}

/** One run through a content stream: a page's, or a form's each time that it is drawn. */
export interface StreamRun {
  readonly source: string;
  readonly resources: Dict;
  readonly shows: Show[];
  readonly forms: FormUse[];
  readonly sequences: Sequence[];
  /** The names of the resources that it uses, by category. */
  readonly used: Map<string, Set<string>>;
  /** What keeps it from leaving the graphics state as it found it. */
  readonly strayRestores: Operation[];
  closers: string;
}

/** An operation that shows text: its glyphs, with the adjustments between them. */
export interface Show {
  readonly operation: Operation;
  readonly items: readonly (Glyph | number)[];
}

export interface FormUse {
  readonly operation: Operation;
  readonly ref: Ref;
  readonly stream: StreamRun;
}

/** A marked-content sequence, and the range of the scene's glyphs that it holds. */
export interface Sequence {
  readonly operation: Operation;
  readonly properties: Dict;
  readonly first: number;
  readonly end: number;
}

/** The text of a glyph whose meaning is given with the one before it. */
export const JOINED = '\u2060';

export interface Glyph {
  readonly font: SourceFont;
  readonly code: string;
  readonly facts: GlyphFacts;
  text: string;
  /** From the glyph's space at size 1. */
  readonly matrix: Matrix;
  /** The adjustment that moves the pen as far as showing the glyph does. */
  readonly shift: number;
  readonly paint: Paint;
  /** Filled and outlined, which is how a font without a bold face is made bold. */
  readonly isThickened: boolean;
  /**
   * - `hidden` has no ink or lies under an image, as the text layer of a scan does.
   * - `fixed` shows, but must stay: it also clips what follows.
   * - `absent` is clipped away, painted over, or on a layer that is off.
   */
  visibility: 'visible' | 'hidden' | 'fixed' | 'absent';
}

export interface Shape extends Box {
  /** A `rule` is a straight thin line, a `fill` an upright rectangle, and a `curve` any other part of a drawing. */
  readonly kind: 'rule' | 'fill' | 'curve' | 'image';
  readonly paint: Paint;
  /** Whether it hides what lies under it. */
  readonly isOpaque: boolean;
  /** How many glyphs were drawn before it. */
  readonly after: number;
  /** An image's object number. */
  readonly image?: number;
  /** The operation that paints it, if that paints nothing else. */
  readonly painter?: { readonly stream: StreamRun; readonly operation: Operation };
}
