import type { Construct, Extension } from 'micromark-util-types';
import { formatCount } from '../../core/numbers.ts';
import type { Skeleton } from '../markup/skeleton.ts';

export const MAX_MARKDOWN_BYTES = 4 * 2 ** 20;
export const MAX_MARKDOWN_DEPTH = 100;
/** Pairing a paragraph's delimiters takes time that grows with the square of their number. */
const MAX_DELIMITERS = 4000;
/** A block is parsed whole, at a kilobyte or more for each of its lines and marks. */
const MAX_OTHER_MARKS = 100_000;
export const MAX_BLOCK_LINES = 20_000;
const BACKTICK = 0x60;

const DEEP_LINE = new RegExp(
  `^(?:[ \\t]*(?:>|(?:[-*+:]|\\d{1,9}[.)])[ \\t])){${MAX_MARKDOWN_DEPTH + 1}}(?![-* \\t]*$)|^[ \\t]{${MAX_MARKDOWN_DEPTH * 8},}[-*+\\d]`,
  'm',
);

export function refuseDepth(skeleton: Skeleton, offset: number): never {
  return skeleton.refuse(offset, `it nests deeper than ${MAX_MARKDOWN_DEPTH} levels. Flatten it.`);
}

export function refuseBlock(skeleton: Skeleton, offset: number): never {
  const limit = formatCount(MAX_BLOCK_LINES);
  return skeleton.refuse(
    offset,
    `this paragraph, table, quote, list item or code has more than ${limit} lines. Divide it.`,
  );
}

/** Refuses at once the nesting that a line shows by itself, and returns what watches the parser for the rest. */
export function limitsFor(skeleton: Skeleton): Extension {
  const deep = skeleton.source.search(DEEP_LINE);
  if (deep >= 0) refuseDepth(skeleton, deep);

  return {
    text: { ...counting(skeleton, '* _ ~ ] <', MAX_DELIMITERS), ...counting(skeleton, '[ & \\ `', MAX_OTHER_MARKS) },
  };
}

/** Refuses a paragraph, a heading or a cell in which these characters pass the limit. */
function counting(skeleton: Skeleton, characters: string, limit: number): Record<number, Construct> {
  const counts = new WeakMap<object, number>();
  const counter: Construct = {
    // Otherwise the parser would stop inside a run of backticks, and let code begin there.
    previous: (code) => code !== BACKTICK,
    // Each of them has a tokenizer of its own.
    tokenize(_effects, _ok, nok) {
      const count = (counts.get(this) ?? 0) + 1;
      counts.set(this, count);
      if (count > limit) {
        const excess = `more than ${formatCount(limit)} of the characters ${characters}`;
        skeleton.refuse(this.now().offset, `this paragraph holds ${excess}. Divide it with blank lines.`);
      }
      return nok;
    },
  };
  return Object.fromEntries(characters.split(' ').map((character) => [character.charCodeAt(0), counter]));
}
