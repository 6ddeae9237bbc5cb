import type { Construct, Extension } from 'micromark-util-types';
import { formatCount } from '../../core/numbers.ts';
import { pastCount } from '../kit/input.ts';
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

/** Its lines are not parsed, so only their number counts. */
const FENCED_CODE = /^ {0,3}(`{3,}|~{3,})(?![`~]| ?\{)[^`\n]*(?=\n)[\s\S]*?(?:\n {0,3}\1|$)/;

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
  const text = skeleton.source.slice(from, end);
  const code = FENCED_CODE.exec(text)?.[0].length ?? 0;
  const past = pastCount(text.slice(code), PIECE, MAX_BLOCK_PIECES + 1);
  if (past) return { end: from + code + past, amount: `${formatCount(MAX_BLOCK_PIECES)} words and marks` };
  return end < to ? { end, amount: `${formatCount(MAX_BLOCK_LINES)} lines` } : undefined;
}

export function refuseBlock(skeleton: Skeleton, offset: number, { amount }: BlockLimit): never {
  return skeleton.refuse(
    offset,
    `this paragraph, table, quote, list item or code has more than ${amount}. Divide it.`,
    { code: 'file-too-large' },
  );
}

/** Refuses a line that nests too deeply for the parser to hold, and returns what watches the parser for the rest. */
export function limitsFor(skeleton: Skeleton): Extension {
  const deep = skeleton.source.search(DEEP_LINE);
  if (deep >= 0) refuseDepth(skeleton, deep);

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
