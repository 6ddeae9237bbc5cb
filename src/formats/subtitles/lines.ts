import { decodeHTMLStrict } from 'entities/decode';
import { isCodePiece, type Piece, paired, type Span, scan, trimmed } from '../kit/markup/pieces.ts';
import type { Cue } from './cues.ts';

/** The words of one line of a cue. Its span leaves out the dash, the notes and the tags round all of them. */
export interface Line extends Span {
  readonly cue: Cue;
  readonly whole: Span;
  readonly pieces: readonly Piece[];
  readonly text: string;
  /** What stands before and after the words. */
  readonly lead: string;
  readonly tail: string;
}

const MARKUP = new RegExp(
  [
    /<(?<slash>\/?)(?<name>[A-Za-z]\w*)[^<>]*>/,
    /(?<mark><[\d:.]{5,12}>|\{(?:\\|[A-Za-z]:)[^{}]*\}|(?<=^(?:\s*(?:<[^<>]*>|\{[^{}]*\})){0,4}\s{0,8})(?:[-‐–—](?!\d)|>>|&gt;&gt;)|[♪♫])/,
    /(?<gap>\\[Nnh])/,
    /&#?\w{1,31};/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** The lines that have words. */
export function linesOf(source: string, cue: Cue, vtt: boolean): Line[] {
  return cue.lines.flatMap((whole) => {
    const all = scan(source, whole, MARKUP, ({ 0: written, groups = {} }, span): Piece => {
      const { name, slash, mark, gap } = groups;
      if (name) return { kind: name === 'br' ? 'break' : slash ? 'close' : 'open', name: name.toLowerCase(), ...span };
      if (mark || gap) return { kind: mark ? 'mark' : 'break', ...span };
      const value = decodeHTMLStrict(written);
      return vtt && !/[\r\n]/.test(value) ? { kind: 'text', value, ...span } : { kind: 'word', ...span };
    });
    return lineOf(source, cue, whole, all) ?? [];
  });
}

/** Undefined if the line has no words. */
export function lineOf(source: string, cue: Cue, whole: Span, all: readonly Piece[]): Line | undefined {
  const pieces = unwrapped(trimmed(paired(all)));
  const text = pieces.map((piece) => (piece.kind === 'text' ? piece.value : '')).join('');
  const [start, end] = [pieces[0]?.start ?? 0, pieces.at(-1)?.end ?? 0];
  const [lead, tail] = [source.slice(whole.start, start), source.slice(end, whole.end)];
  return /[\p{L}\p{N}]/u.test(text) ? { cue, whole, pieces, text, start, end, lead, tail } : undefined;
}

/** Real cues have a few tags round a line. The rest, if any, are sent as codes. */
const MAX_WRAPPERS = 8;

function unwrapped(pieces: Piece[], depth = 0): Piece[] {
  let open = 0;
  const firstEnd = pieces.findIndex(({ kind }) => {
    open += kind === 'open' ? 1 : kind === 'close' ? -1 : 0;
    return open === 0;
  });
  const isWrapped = firstEnd > 0 && firstEnd === pieces.length - 1 && depth < MAX_WRAPPERS;
  return isWrapped ? unwrapped(trimmed(pieces.slice(1, -1)), depth + 1) : pieces;
}

/** Whether a line holds a code that is tied to its own cue, as a karaoke timestamp is. */
export function isPinned({ pieces }: Line): boolean {
  return pieces.some((piece) => isCodePiece(piece) && piece.kind === 'mark');
}
