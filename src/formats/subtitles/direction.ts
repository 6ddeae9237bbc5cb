import { isRightToLeft } from '../../core/language.ts';

/** U+202B, which holds to the end of its line. */
const RIGHT_TO_LEFT_EMBEDDING = '\u202b';
const EMBEDDINGS = /[\u202a-\u202e]/g;
const RIGHT_TO_LEFT_LETTER = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** The embeddings of a source line would set the direction of its translation too. */
export function withoutEmbeddings(text: string): string {
  return text.replace(EMBEDDINGS, '');
}

/**
 * What a line must begin with to be laid out in its language's direction, if anything. A player lays a line out from
 * the left, or as its first letter runs, which puts a full stop, a dash or a Latin name on the wrong side.
 */
export function directionMark(line: string, language: string): string {
  return isRightToLeft(language) && RIGHT_TO_LEFT_LETTER.test(line) ? RIGHT_TO_LEFT_EMBEDDING : '';
}
