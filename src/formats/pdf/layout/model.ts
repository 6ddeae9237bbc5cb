// What layout analysis makes of a page. It is plain data, kept on disk between reading and writing.
import type { Segment } from '../../../core/segment.ts';
import type { Face } from '../content/font-traits.ts';
import type { Paint } from '../content/paint.ts';
import type { Value } from '../file/values.ts';
import type { Box, Matrix } from '../geometry.ts';

/** The room that a line of text takes above and below its baseline, as shares of its size. */
export const [ASCENT, DESCENT] = [0.76, 0.22];

export interface Link {
  readonly page: number;
  readonly annotation: number;
  readonly uri: string | undefined;
}

export interface Style extends Face {
  readonly size: number;
  /** Above the baseline, as a superscript is. */
  readonly rise: number;
  readonly paint: Paint;
  readonly underline?: Paint;
  readonly strike?: Paint;
  readonly highlight?: Paint;
  readonly link?: Link;
}

/** A glyph to be drawn again in its own font. */
export interface Stamp {
  readonly font: Value;
  readonly code: string;
  readonly matrix: Matrix;
  readonly paint: Paint;
}

/** A formula or a symbol within a sentence, which moves with the words but stays as it is. Its origin is its pen's. */
export interface Inset {
  readonly stamps: readonly Stamp[];
  /** The bars of fractions and roots. */
  readonly bars: readonly Box[];
  readonly width: number;
}

export interface Run {
  readonly text: string;
  readonly style: Style;
  readonly inset?: Inset;
}

export interface LineBox extends Box {
  readonly baseline: number;
}

export interface Span {
  readonly left: number;
  readonly right: number;
}

export type Alignment = 'left' | 'centre' | 'right' | 'justified';

/** A patch that hides words in a page's image. */
export interface Cover extends Box {
  readonly rgb: number;
}

/** A paragraph, a heading or a cell. Its coordinates are those of the view, turned so that its text runs level. */
export interface Block extends Box {
  /** The direction of its text, in degrees clockwise. */
  readonly angle: number;
  readonly lines: readonly [LineBox, ...LineBox[]];
  readonly runs: readonly Run[];
  readonly style: Style;
  readonly alignment: Alignment;
  readonly isRightToLeft: boolean;
  /** How far it may widen. */
  readonly column: Span;
  /** Some of its letters and their width, which tell how narrow its font is. */
  readonly sample: { readonly text: string; readonly width: number };
  /** A list's bullet or number, which is no part of the sentence. */
  readonly marker?: { readonly box: LineBox; readonly run: Run; readonly glyphs: readonly number[] };
  /** Where the dots that follow it end, as in a table of contents. */
  readonly leaderEnd?: number;
  /** What goes when it is translated, by place in the scene's lists. */
  readonly glyphs: readonly number[];
  readonly shapes: readonly number[];
  readonly covers: readonly Cover[];
  /** Whether its text has no ink and should get none. */
  readonly isHidden: boolean;
  /** Its part of a text flow, from 0 to 1. A block with no words has none. */
  part?: { readonly flow: TextFlow; readonly from: number; readonly to: number };
}

/** A whole paragraph, which may run on from one block to the next column or page. */
export interface TextFlow {
  /** Its place among the document's segments. */
  readonly index: number;
  readonly segment: Segment;
  readonly style: Style;
  /** What each code stands for, by its id. */
  readonly originals: ReadonlyMap<number, Run>;
}

export interface Table {
  readonly columns: readonly Span[];
  /** Each cell's blocks. */
  readonly rows: readonly (readonly (readonly Block[])[])[];
  readonly isRuled: boolean;
}

export interface Picture extends Box {
  readonly labels: readonly Block[];
}

/** How a scan is set upright, in degrees clockwise. */
export interface Correction {
  readonly turn: number;
  readonly skew: number;
  /** The colour for the corners that tilting lays bare. */
  readonly paper?: number;
}

export interface PageLayout {
  readonly index: number;
  readonly view: Box;
  /** In reading order, and then the pictures' labels. */
  readonly regions: readonly (Block | Table)[];
  /** All that text must keep clear of, other than the blocks. */
  readonly obstacles: readonly Box[];
  readonly pictures: readonly Picture[];
  /** Of a scan, whose view is the corrected one. */
  readonly correction?: Correction;
}

export function isTable(region: Block | Table): region is Table {
  return 'rows' in region;
}

export function blocksOf(regions: readonly (Block | Table)[]): Block[] {
  return regions.flatMap((region) => (isTable(region) ? region.rows.flat(2) : region));
}

export function textOf(runs: readonly { readonly text: string }[]): string {
  return runs.map(({ text }) => text).join('');
}

/** Equal for styles that a reader cannot tell apart. */
export function styleKey({
  family,
  bold,
  italic,
  size,
  rise,
  paint,
  underline,
  strike,
  highlight,
  link,
}: Style): string {
  const marks = `${underline?.rgb} ${strike?.rgb} ${highlight?.rgb} ${link?.page}.${link?.annotation}`;
  return `${family} ${bold} ${italic} ${size} ${Math.sign(rise)} ${paint.rgb} ${marks}`;
}
