import { firstIndex } from '../../core/collections.ts';

/** The line end that a text uses. */
export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

/** The white space that ends at an offset. */
export function spaceBefore(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && ' \t\r\n'.includes(text.charAt(start - 1))) start--;
  return text.slice(start, offset);
}

/** What puts a sibling after the item at an offset: a new line with the same indent, or the same spaces. */
export function siblingSpace(text: string, offset: number): string {
  return /(?:\r\n?|\n)?[ \t]*$/.exec(spaceBefore(text, offset).slice(-400))?.[0] ?? '';
}

/** Cuts a line after spaces, into pieces of about `width` at most. */
export function cutAtSpaces(line: string, width: number): string[] {
  const pieces = [''];
  for (const word of line.split(/(?<=\S )(?=\S)/)) {
    const last = pieces.at(-1) ?? '';
    if (last && last.length + word.length > width) pieces.push(word);
    else pieces[pieces.length - 1] = last + word;
  }
  return pieces;
}

/** A character as `\u00e9`. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Gives a function that tells the line of an offset, counted from one. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ index, 0: ending }) => index + ending.length)];
    return firstIndex(starts, (start) => start > offset);
  };
}
