import type { Syntaxes } from '../../../core/segment.ts';
import { expand } from './embedded.ts';
import { isToken, type Piece, type Token } from './sentence.ts';
import { annotate, variablesIn } from './tokens.ts';

/** The variable of a plural form outside ICU, which has no other. */
export const COUNT = 'count';

const PRINTF = /^%(?:\d+\$|\([^()]+\))?[-+#0,']*\d*(?:\.\d+)?(?:ll?|hh?|[jzt])?[sdiufgxXr@]$/;
const UNNUMBERED = /^%[-+#0,']*[\d*]*(?:\.[\d*]+)?(?:ll?|hh?|[jzt])?[sdiufgxXcr@]$|^\{(?::[^{}]*)?\}$|^%#@\w+@$/;
const HIDDEN = /(?<!%)%[sd@]/;
const STRFTIME = /%-?[YHMBbm]/;

// From the surest sign that a variable is the count to the weakest.
const COUNT_SIGNS = [
  /(?<![a-z_])(?:count|counter|n|num|number|arg)(?![a-z_])/i,
  /%(?:\d+\$|\(\w+\))?[,']?\d*(?:ll?|hh?|[jzt])?[diu](?![a-z])|^%Ln$/,
  /count|num|total|quantity/i,
  /^(?:%(?:1\$)?[s@]|\{0?\})$/,
];

export function isPrintf(pieces: readonly Piece[], syntaxes?: Syntaxes): boolean {
  return variablesIn(pieces, syntaxes).some((variable) => PRINTF.test(variable));
}

/** Marks the variable that shows a plural form's count: the one that is `named`, or the only one that looks like it. */
export function markCount(pieces: readonly Piece[], syntaxes?: Syntaxes, named?: string): readonly Piece[] {
  if (named) return annotate(pieces, (raw) => (raw === named ? { counts: COUNT } : undefined), syntaxes);
  const variables = variablesIn(pieces, syntaxes);
  for (const sign of COUNT_SIGNS) {
    const found = new Set(variables.filter((variable) => sign.test(expand(variable, (text) => text))));
    if (found.size > 1) break;
    if (found.size === 1) return annotate(pieces, (raw) => (found.has(raw) ? { counts: COUNT } : undefined), syntaxes);
  }
  return pieces;
}

/** Notes the order of arguments such as `%s` and `{}`, which a translation may change. */
export function markPositions(pieces: readonly Piece[], syntaxes?: Syntaxes): readonly Piece[] {
  const variables = variablesIn(pieces, syntaxes);
  if (variables.filter((variable) => UNNUMBERED.test(variable)).length < 2) return pieces;
  if (variables.some((variable) => STRFTIME.test(variable))) return pieces;
  let position = 0;
  return annotate(pieces, (raw) => (UNNUMBERED.test(raw) ? { position: ++position } : undefined), syntaxes);
}

function positioned(pieces: readonly Piece[]): Token[] {
  return pieces.filter(isToken).filter(({ position }) => position !== undefined);
}

export function isReordered(pieces: readonly Piece[]): boolean {
  return positioned(pieces).some(({ position }, at) => position !== at + 1);
}

/** A width of `*` is an argument of its own, and an argument inside a tag or a link has no token to take a number. */
export function canBeNumbered(pieces: readonly Piece[]): boolean {
  return pieces.every((piece) => (isToken(piece) ? !piece.position || !piece.raw.includes('*') : !HIDDEN.test(piece)));
}

/** `%d … %s` becomes `%2$d … %1$s`, and `{} … {}` becomes `{1} … {0}`. */
export function numberArguments(pieces: readonly Piece[]): Piece[] {
  return pieces.map((piece) => {
    if (!isToken(piece) || !piece.position) return piece;
    const opening = piece.raw.startsWith('%') ? `%${piece.position}$` : `{${piece.position - 1}`;
    return { ...piece, raw: opening + piece.raw.slice(1) };
  });
}

/** Puts the arguments back in the order in which the program passes them. */
export function restoreOrder(pieces: readonly Piece[]): Piece[] {
  const ordered = positioned(pieces).sort((a, b) => (a.position ?? 0) - (b.position ?? 0));
  return pieces.map((piece) => (isToken(piece) && piece.position ? (ordered.shift() ?? piece) : piece));
}
