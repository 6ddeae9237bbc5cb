import type { Piece } from '../kit/markup/pieces.ts';
import type { Writer } from '../kit/markup/skeleton.ts';

const INITIAL = /^\p{P}*\p{L}\p{M}*/u;

/** A text whose first letter is set apart, read so that its first word stays whole. */
export interface DropCap {
  /** The letter's start tag stays before these, and its end tag reads as nothing. */
  readonly pieces: Piece[];
  /** Makes a writer end the tag after the translation's own first letter. */
  closing(write: Writer): Writer;
}

export function dropCapOf([open, letter, close, rest, ...others]: readonly Piece[]): DropCap | undefined {
  if (open?.kind !== 'open' || letter?.kind !== 'text' || close?.kind !== 'close' || rest?.kind !== 'text')
    return undefined;
  if (INITIAL.exec(letter.value)?.[0] !== letter.value || !/^\p{Ll}/u.test(rest.value)) return undefined;
  return {
    pieces: [letter, { kind: 'text', value: '', start: close.start, end: close.end }, rest, ...others],
    closing: (write) => (parts, passage, copy, target) => {
      const [first = '', ...later] = parts;
      const initial = (typeof first === 'string' && INITIAL.exec(first)?.[0]) || '';
      const after = typeof first === 'string' ? first.slice(initial.length) : first;
      return write([initial, close, after, ...later], passage, copy, target);
    },
  };
}
