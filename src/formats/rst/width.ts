import { eastAsianWidth } from 'get-east-asian-width';

/** The mark with the highest combining class. Normalisation moves any other combining mark before it. */
const LAST_MARK = '\u0345';

function isCombining(character: string): boolean {
  return /\p{M}/u.test(character) && !`${LAST_MARK}${character}`.normalize('NFD').startsWith(LAST_MARK);
}

/** A text as the columns that docutils counts. A wide character is followed by an empty column. */
export function columnsOf(text: string): string[] {
  const columns: string[] = [];
  for (const character of text) {
    if (character < '\u0300') columns.push(character);
    else if (isCombining(character) && columns.length > 0) columns[columns.length - 1] += character;
    else if (eastAsianWidth(character.codePointAt(0) ?? 0) === 2) columns.push(character, '');
    else columns.push(character);
  }
  return columns;
}

export function widthOf(text: string): number {
  return columnsOf(text).length;
}
