import { compact, type GlossedContent, type Inline, isCode, type Term } from '../../core/segment.ts';

const PARAGRAPH = '\u2029';
const STAND_INS = { word: '\ufffc', term: '\ufffc', break: ' ', mark: '\u2060', open: '\u2060', close: '\u2060' };
// Intl.Segmenter is quadratic on long strings, so it sees only the end of a piece.
const LOOK_BACK = 4000;

export interface CutOptions {
  fits(piece: GlossedContent): boolean;
  /** Whether a break is a blank line. */
  endsParagraph(id: number): boolean;
}

/**
 * Cuts content into at least two pieces that fit, unless it is a single grapheme: at paragraphs, else sentences, else
 * words. A span that does not fit begins in one piece and ends in another.
 */
export function cut(content: GlossedContent, { fits, endsParagraph }: CutOptions): GlossedContent[] {
  const flat = new FlatContent(content, endsParagraph);
  const { length } = flat.text;
  // What seems to fit and was turned away all the same is halved.
  const longest = fits(content) ? Math.ceil(length / 2) : length;
  const pieces: GlossedContent[] = [];
  for (let start = 0; start < length; ) {
    const room = Math.min(longest, length - start);
    const reach = start + largest(room, (size) => fits(flat.slice(start, start + size)));
    const end = reach === length ? length : bestBoundary(flat, start, reach);
    pieces.push(flat.slice(start, end));
    start = end;
  }
  return pieces;
}

/** Content as a string in which each code or term is one character. */
class FlatContent {
  readonly text: string;
  readonly #codes = new Map<number, Exclude<Inline, string> | Term>();
  /** The outermost spans, as the offsets of their two ends. */
  readonly #spans: [number, number][] = [];

  constructor(content: GlossedContent, endsParagraph: CutOptions['endsParagraph']) {
    let text = '';
    const opened: number[] = [];
    for (const inline of content) {
      if (typeof inline === 'string') {
        text += inline;
        continue;
      }
      this.#codes.set(text.length, inline);
      if (inline.kind === 'open') opened.push(text.length);
      const start = inline.kind === 'close' ? opened.pop() : undefined;
      if (start !== undefined && opened.length === 0) this.#spans.push([start, text.length]);
      text += inline.kind === 'break' && endsParagraph(inline.id) ? PARAGRAPH : STAND_INS[inline.kind];
    }
    this.text = text;
  }

  slice(start: number, end: number): GlossedContent {
    const inlines: (Inline | Term)[] = [];
    let from = start;
    for (let at = start; at < end && this.#codes.size > 0; at++) {
      const code = this.#codes.get(at);
      if (!code) continue;
      inlines.push(this.text.slice(from, at), code);
      from = at + 1;
    }
    return compact([...inlines, this.text.slice(from, end)]);
  }

  /** Moves a boundary back before the spans that open just there. */
  beforeOpenings(offset: number): number {
    return this.#codes.get(offset - 1)?.kind === 'open' ? this.beforeOpenings(offset - 1) : offset;
  }

  isInSpan(offset: number): boolean {
    return this.#spans.some(([open, close]) => open < offset && offset <= close);
  }
}

/** The largest size up to `most` that passes, in time that depends on the answer and not on `most`. */
function largest(most: number, passes: (size: number) => boolean): number {
  let [good, bad] = [0, Math.min(1024, most)];
  while (passes(bad)) {
    if (bad === most) return most;
    [good, bad] = [bad, Math.min(bad * 2, most)];
  }
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

function bestBoundary(flat: FlatContent, start: number, reach: number): number {
  const paragraph = start + flat.text.slice(start, reach).lastIndexOf(PARAGRAPH) + 1;
  if (paragraph > start && !flat.isInSpan(paragraph)) return paragraph;

  const from = Math.max(start, reach - LOOK_BACK);
  const tail = flat.text.slice(from, reach + 200);
  let boundaries: number[] = [];
  for (const granularity of ['sentence', 'word', 'grapheme'] as const) {
    const segments = new Intl.Segmenter('en', { granularity }).segment(tail);
    boundaries = Array.from(segments, ({ index }) => flat.beforeOpenings(from + index)).filter((at) => at > from);
    const within = boundaries.filter((at) => at <= reach);
    const best = within.findLast((at) => !flat.isInSpan(at)) ?? within.at(-1);
    if (best !== undefined) return best;
  }
  return boundaries[0] ?? from + tail.length;
}

/** Parts a piece at each end of a span whose other end lies outside it. Such an end becomes a part of its own. */
export function balanced(piece: GlossedContent): GlossedContent[] {
  const ends = new Map<number, number>();
  for (const { id } of piece.filter(isCode)) ends.set(id, (ends.get(id) ?? 0) + 1);
  const parts: (Inline | Term)[][] = [[]];
  for (const inline of piece) {
    const isEdge = isCode(inline) && (inline.kind === 'open' || inline.kind === 'close');
    if (isEdge && ends.get(inline.id) === 1) parts.push([inline], []);
    else parts.at(-1)?.push(inline);
  }
  return parts.filter((part) => part.length > 0);
}
