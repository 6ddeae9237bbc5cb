import type { Syntaxes } from '../../../core/segment.ts';
import { isToken, type Piece, spell } from './sentence.ts';
import { annotate } from './tokens.ts';

/** vue-i18n's `@:key`, whose key runs on until a space. */
const BARE_LINK = /^(@(?:\.[a-z]+)?:)([\w.-]+)$/;

/** Makes tokens of a message's bare links, so that they can be found in its translation. */
export function markLinks(pieces: readonly Piece[], syntaxes?: Syntaxes): readonly Piece[] {
  return annotate(pieces, (raw) => (BARE_LINK.test(raw) ? {} : undefined), syntaxes);
}

/** Writes `@:{'key'}` for each link that something touches in the translation, and did not in the source. */
export function delimitLinks(answer: readonly Piece[], source: readonly Piece[]): Piece[] {
  const touching = (pieces: readonly Piece[], at: number): string =>
    /^\S*/.exec(spell(pieces.slice(at + 1)))?.[0] ?? '';
  return answer.map((piece, at) => {
    if (!isToken(piece) || !BARE_LINK.test(piece.raw)) return piece;
    const after = touching(answer, at);
    const isSafe = after === '' || after === touching(source, source.indexOf(piece));
    return isSafe ? piece : { ...piece, raw: piece.raw.replace(BARE_LINK, "$1{'$2'}") };
  });
}
