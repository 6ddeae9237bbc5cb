import { placeAt } from '../../../core/errors.ts';
import { formatCount } from '../../../core/numbers.ts';
import type { Input, ReadContext } from '../../format.ts';
import { decodeOptions, readText } from '../decode.ts';
import { checkSize, pastCount, tooMany } from '../input.ts';
import type { Span } from './pieces.ts';
import { MAX_MARKUP_BYTES, Skeleton } from './skeleton.ts';

/** A line without the white space at its ends. A blank one has an empty text. */
export interface SourceLine extends Span {
  readonly text: string;
  /** The column of its text, from zero. */
  readonly indent: number;
}

const TAB_WIDTH = 8;
const MAX_LINES = 1_000_000;
const MAX_PARAGRAPH_LENGTH = 100_000;

/** Opens a file of light markup, which is read line by line. */
export async function readLineMarkup(input: Input, context: ReadContext): Promise<Skeleton> {
  checkSize(input, MAX_MARKUP_BYTES);
  const decoded = await readText(input, decodeOptions(context));
  const past = pastCount(decoded.text, /\r\n?|[\n|]/g, MAX_LINES);
  if (past) throw tooMany(placeAt(input.name, decoded.text, past), MAX_LINES, 'lines and cells');
  return new Skeleton(input.name, decoded);
}

export function checkParagraph(skeleton: Skeleton, { start, end }: Span): void {
  if (end - start <= MAX_PARAGRAPH_LENGTH) return;
  const reason = `this paragraph is longer than ${formatCount(MAX_PARAGRAPH_LENGTH)} characters.`;
  skeleton.refuse(start, `${reason} Divide it with blank lines.`, { code: 'file-too-large' });
}

export function linesIn(source: string, span: Span = { start: 0, end: source.length }): SourceLine[] {
  const matches = source.slice(span.start, span.end).matchAll(/(?<![^\r\n])(?!(?<=\r)\n)([ \t]*)([^\r\n]*)/g);
  return Array.from(matches, ({ index, 1: spaces = '', 2: rest = '' }) => {
    const [start, text] = [span.start + index + spaces.length, rest.trimEnd()];
    return { start, end: start + text.length, text, indent: withoutTabs(spaces).length };
  });
}

/** What follows a marker at the start of a line. */
export function after({ start, end, text, indent }: SourceLine, marker: string): SourceLine {
  return { start: start + marker.length, end, text: text.slice(marker.length), indent: indent + marker.length };
}

export function withoutTabs(line: string): string {
  if (!line.includes('\t')) return line;
  return line.split('\t').reduce((all, part) => all + ' '.repeat(TAB_WIDTH - (all.length % TAB_WIDTH)) + part);
}
