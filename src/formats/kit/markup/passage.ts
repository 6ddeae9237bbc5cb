import { type CodedContent, ContentBuilder } from '../../../core/content-builder.ts';
import type { Content } from '../../../core/segment.ts';
import { jointBetween, wrapLike } from '../../text/wrap.ts';
import type { CodePiece, Piece, Span, WrapPiece } from './pieces.ts';

/** A segment's place in its file. */
export interface Passage extends Span, CodedContent<CodePiece> {
  readonly pieces: readonly Piece[];
  /** The length of the text on each line, with the space that joins it to the next. */
  readonly lineLengths: readonly number[];
  /** The line ends between those lines. Any other stands beside a tag. */
  readonly wraps: readonly WrapPiece[];
}

/** A translation laid out for writing: plain text, the source's markup, and the source's line ends. */
export type OutputPiece = string | CodePiece | WrapPiece;

/** Takes pieces that are paired and not empty. */
export function passageOf(pieces: readonly Piece[]): Passage {
  const builder = new ContentBuilder<CodePiece>();
  const lineLengths: number[] = [];
  const wraps: WrapPiece[] = [];
  let length = 0;
  const addText = (text: string): void => {
    builder.text(text);
    length += text.length;
  };
  const textAt = (index: number): string => {
    const piece = pieces[index];
    return piece?.kind === 'text' ? piece.value : '';
  };
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind === 'text') addText(piece.value);
    else if (piece.kind === 'wrap') {
      addText(jointBetween(textAt(index - 1), textAt(index + 1)));
      if (tagBeside(pieces, index)) continue;
      wraps.push(piece);
      lineLengths.push(length);
      length = 0;
    } else if (piece.kind === 'open') builder.open(piece);
    else if (piece.kind === 'close') builder.close(piece);
    else builder.atom(piece.kind, piece);
  }
  lineLengths.push(length);
  const { content, original } = builder.build();
  return { content, original, start: pieces[0]?.start ?? 0, end: pieces.at(-1)?.end ?? 0, pieces, lineLengths, wraps };
}

function tagBeside(pieces: readonly Piece[], index: number): CodePiece | undefined {
  return [pieces[index + 1], pieces[index - 1]].find((piece): piece is CodePiece => !!piece && 'isTag' in piece);
}

/** Wraps a translation over the lines of its source. A line end would show as a space, so it only replaces one. */
export function layOut(passage: Passage, answer: Content): OutputPiece[] {
  const unbroken = answer.map((inline) => (typeof inline === 'string' ? onOneLine(inline) : inline));
  const parts = wrapLike(unbroken, passage.lineLengths, { betweenUnspacedWords: false }).flatMap((line, row) => {
    const inLine: OutputPiece[] = line.map((inline) =>
      typeof inline === 'string' ? inline : passage.original(inline),
    );
    const wrap = passage.wraps[row - 1];
    return wrap ? [wrap, ...inLine] : inLine;
  });
  return withLineEndsBesideTags(parts, passage.pieces);
}

function withLineEndsBesideTags(parts: readonly OutputPiece[], pieces: readonly Piece[]): OutputPiece[] {
  const [before, after] = [
    new Map<OutputPiece | undefined, WrapPiece>(),
    new Map<OutputPiece | undefined, WrapPiece>(),
  ];
  for (const [index, piece] of pieces.entries()) {
    const tag = piece.kind === 'wrap' && tagBeside(pieces, index);
    if (tag) (tag === pieces[index + 1] ? before : after).set(tag, piece);
  }
  if (before.size + after.size === 0) return [...parts];
  return parts.flatMap((part, index): OutputPiece[] => {
    if (typeof part !== 'string') return [part];
    const [left, right] = [parts[index - 1], parts[index + 1]];
    // The engine takes out the spaces round a break, where they do not show.
    const isSpaced = (edge: string | undefined, code: OutputPiece | undefined): boolean =>
      edge === ' ' || (typeof code === 'object' && code.kind === 'break');
    const first = isSpaced(part[0], left) ? after.get(left) : undefined;
    const rest = first ? part.replace(/^ +/, '') : part;
    const last = rest && isSpaced(rest.at(-1), right) ? before.get(right) : undefined;
    return [first, last ? rest.replace(/(?<! ) +$/, '') : rest, last].flatMap((kept) => kept || []);
  });
}

export function onOneLine(text: string): string {
  return text.replace(/[\r\n]+/g, ' ');
}

/** How a passage's source writes its characters, so that its translation can write them alike. */
export class Spelling {
  readonly #escapes = new Map<string, string>();
  #literal = '';

  constructor(pieces: readonly Piece[], source: string) {
    for (const piece of pieces) {
      if (piece.kind !== 'text') continue;
      const written = source.slice(piece.start, piece.end);
      if (written === piece.value) this.#literal += written;
      else this.#escapes.set(piece.value, written);
    }
  }

  /** Whether the source has this character as itself. */
  isLiteral(character: string): boolean {
    return this.#literal.includes(character);
  }

  /** The source's escape for a character that it never has as itself, such as `&nbsp;`. */
  escapeOf(character: string): string | undefined {
    const written = this.#escapes.get(character);
    return written === undefined || character === ' ' || this.isLiteral(character) ? undefined : written;
  }
}
