/** A stretch of a text, in UTF-16 units. Its end is not part of it. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A letter of a script that puts no spaces between words. */
export const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]`;
/** A letter or a digit that makes one word with the like on either side of it. */
export const JOINING = String.raw`(?:(?!${UNSPACED})[\p{L}\p{M}\p{N}])`;

const JOINS = new RegExp(JOINING, 'u');

export function isJoining(character: string | undefined): boolean {
  return character !== undefined && JOINS.test(character);
}

/** The range, widened to the edges of the words that it cuts. */
export function toWordEdges(text: string, { start, end }: Range): Range {
  let [from, to] = [start, end];
  while (isJoining(text[from]) && isJoining(text[from - 1])) from--;
  while (isJoining(text[to - 1]) && isJoining(text[to])) to++;
  return { start: from, end: to };
}
