import type { Construct, Extension } from 'micromark-util-types';
import { placeAt } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { pastCount, tooMany } from '../kit/input.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';

export const MAX_MARKDOWN_BYTES = 4 * 2 ** 20;
export const MAX_MARKDOWN_DEPTH = 100;
/** Pairing a paragraph's delimiters takes time that grows with the square of their number. */
const MAX_DELIMITERS = 4000;
const DELIMITERS = [...'*_~]<'];
/** A block is parsed whole, at a kilobyte or more for each of its lines, words and marks. */
const MAX_BLOCK_LINES = 20_000;
const MAX_BLOCK_PIECES = 200_000;
/** An image in base64 is one word, and a deep indent is several marks. */
const PIECE = /[\p{L}\p{M}\p{N}+/]+|\S| {8}|\t\t/gu;

/** Most texts are one of these, so this refuses at once what would take seconds of parsing to meet the limit on texts. */
const MAX_WORDED_LINES = 200_000;
const WORDED_LINE = /\p{L}[^|\r\n]*/gu;

const DEEP_LINE = new RegExp(
  `^(?:[ \\t]*(?:>|(?:[-*+:]|\\d{1,9}[.)])[ \\t])){${MAX_MARKDOWN_DEPTH + 1}}(?![-* \\t]*$)|^[ \\t]{${MAX_MARKDOWN_DEPTH * 8},}[-*+\\d]`,
  'm',
);

export function refuseDepth(skeleton: Skeleton, offset: number): never {
  return skeleton.refuse(offset, `it nests deeper than ${MAX_MARKDOWN_DEPTH} levels. Flatten it.`, {
    code: 'nested-too-deep',
  });
}

/** Where a block would become too large, and in what. */
interface BlockLimit {
  readonly end: number;
  readonly amount: string;
}

/** The first limit that a block beginning at `from` would meet before `to`. */
export function blockLimit(skeleton: Skeleton, from: number, to: number): BlockLimit | undefined {
  // Room for the longest block, a blank line, and the line that begins the next.
  const end = Math.min(to, skeleton.endOfLine(skeleton.lineAt(from) + MAX_BLOCK_LINES + 1));
  const past = pastCount(skeleton.source.slice(from, end), PIECE, MAX_BLOCK_PIECES + 1);
  if (past) return { end: from + past, amount: `${formatCount(MAX_BLOCK_PIECES)} words and marks` };
  return end < to ? { end, amount: `${formatCount(MAX_BLOCK_LINES)} lines` } : undefined;
}

export function refuseBlock(skeleton: Skeleton, offset: number, { amount }: BlockLimit): never {
  return skeleton.refuse(
    offset,
    `this paragraph, table, quote, list item or code has more than ${amount}. Divide it.`,
    { code: 'file-too-large' },
  );
}

/** Refuses at once what the lines show by themselves, and returns what watches the parser for the rest. */
export function limitsFor(skeleton: Skeleton): Extension {
  const deep = skeleton.source.search(DEEP_LINE);
  if (deep >= 0) refuseDepth(skeleton, deep);
  const past = pastCount(skeleton.source, WORDED_LINE, MAX_WORDED_LINES);
  if (past)
    throw tooMany(placeAt(skeleton.file, skeleton.source, past), MAX_WORDED_LINES, 'lines and cells with words');

  const counts = new WeakMap<object, number>();
  const counter: Construct = {
    // Each paragraph, heading and cell has a tokenizer of its own.
    tokenize(_effects, _ok, nok) {
      const count = (counts.get(this) ?? 0) + 1;
      counts.set(this, count);
      if (count > MAX_DELIMITERS) {
        const excess = `more than ${formatCount(MAX_DELIMITERS)} of the characters ${DELIMITERS.join(' ')}`;
        skeleton.refuse(this.now().offset, `this paragraph holds ${excess}. Divide it with blank lines.`, {
          code: 'file-too-large',
        });
      }
      return nok;
    },
  };
  return { text: Object.fromEntries(DELIMITERS.map((character) => [character.charCodeAt(0), counter])) };
}
