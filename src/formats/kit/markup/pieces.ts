import type { Code } from '../../../core/segment.ts';

/** Offsets into a file's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Text as a reader sees it. Where `value` differs from the file, the piece is one escape. */
export interface TextPiece extends Span {
  readonly kind: 'text';
  readonly value: string;
}

/** A line end that reads as a space, with the white space and the line prefixes round it. */
export interface WrapPiece extends Span {
  readonly kind: 'wrap';
}

/** Markup inside a sentence. The ends of a span pair up by `name`. */
export interface CodePiece extends Span {
  readonly kind: Code['kind'];
  readonly name?: string;
  /** A line end beside a tag is the author's layout, and stays beside it. */
  readonly isTag?: boolean;
  /** Set on Markdown's delimiters, which only count as such beside certain characters. */
  readonly emphasis?: 'em' | 'strong' | 'del';
  /** Written in place of the source once the words round it have changed. */
  readonly rewritten?: string;
}

export type Piece = TextPiece | WrapPiece | CodePiece;

/** Markup that no sentence crosses. */
export interface Boundary extends Span {
  readonly kind: 'boundary';
}

export function isCodePiece(piece: Piece): piece is CodePiece {
  return piece.kind !== 'text' && piece.kind !== 'wrap';
}

/** Ends that do not pair up, or that overlap another pair, become marks, so that what is left nests. */
export function paired(pieces: readonly Piece[]): Piece[] {
  const result = [...pieces];
  const open: number[] = [];
  const openByName = new Map<string | undefined, number>();
  const count = (name: string | undefined, change: number): void => {
    openByName.set(name, (openByName.get(name) ?? 0) + change);
  };
  const unpair = (index: number): void => {
    result[index] = { ...(result[index] as CodePiece), kind: 'mark' };
  };
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind === 'open') {
      open.push(index);
      count(piece.name, 1);
    } else if (piece.kind === 'close') {
      if (!openByName.get(piece.name)) unpair(index);
      else
        for (let inner = open.pop(); inner !== undefined; inner = open.pop()) {
          const { name } = pieces[inner] as CodePiece;
          count(name, -1);
          if (name === piece.name) break;
          unpair(inner);
        }
    }
  }
  open.forEach(unpair);
  return result;
}

/** Leaves out the white space, marks and breaks at both edges. */
export function trimmed(pieces: readonly Piece[]): Piece[] {
  const counts = (piece: Piece): boolean =>
    piece.kind === 'text' ? piece.value.trim() !== '' : !['wrap', 'mark', 'break'].includes(piece.kind);
  const result = pieces.slice(Math.max(0, pieces.findIndex(counts)), pieces.findLastIndex(counts) + 1);
  const [first] = result;
  if (first?.kind === 'text') {
    const value = first.value.trimStart();
    result[0] = { ...first, value, start: first.start + first.value.length - value.length };
  }
  const last = result.at(-1);
  if (last?.kind === 'text') {
    const value = last.value.trimEnd();
    result[result.length - 1] = { ...last, value, end: last.end - last.value.length + value.length };
  }
  return result;
}

/** What stands between the boundaries. */
export function runsOf(pieces: Iterable<Piece | Boundary>): Piece[][] {
  let run: Piece[] = [];
  const runs = [run];
  for (const piece of pieces) {
    if (piece.kind !== 'boundary') run.push(piece);
    else if (run.length > 0) {
      run = [];
      runs.push(run);
    }
  }
  return runs;
}

/** Reads a span as text, apart from the matches of a global `pattern`, which `read` turns into pieces. */
export function scan<Found>(
  text: string,
  span: Span,
  pattern: RegExp,
  read: (match: RegExpExecArray, span: Span) => Found,
): (Found | TextPiece)[] {
  const pieces: (Found | TextPiece)[] = [];
  let at = span.start;
  const addText = (end: number): void => {
    if (end > at) pieces.push({ kind: 'text', start: at, end, value: text.slice(at, end) });
  };
  for (const match of text.slice(span.start, span.end).matchAll(pattern)) {
    const start = span.start + match.index;
    addText(start);
    at = start + match[0].length;
    pieces.push(read(match, { start, end: at }));
  }
  addText(span.end);
  return pieces;
}

export function shifted<Moved extends Span>(span: Moved, by: number): Moved {
  return { ...span, start: span.start + by, end: span.end + by };
}
