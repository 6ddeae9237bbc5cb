import { endsSentence } from './wrap.ts';

/** A line that is not blank. `start` and `end` leave out the white space at its edges. */
export interface Line {
  readonly number: number;
  readonly start: number;
  readonly end: number;
  readonly indent: number;
  readonly text: string;
}

// Editors and mail programs wrap between these columns.
const NARROWEST_WRAP = 36;
const WIDEST_WRAP = 132;
/** A line counts as full if the next word would have reached this share of the widest line. */
const FULL = 0.8;

const LIST_ITEM = /^(?:[-*+•–—>#|]+|\(?(?:\d{1,3}|[a-z])[.)])\s/;
const COLUMNS = /\t| {3}/;
const WIDE = /[\u2e80-\ud7af\uff00-\uff60]/g;

/** The lines of a text, as runs that blank lines separate, and the number of the line on which it ends. */
export function blocksOf(text: string, firstLine: number): { blocks: Line[][]; lastLine: number } {
  const blocks: Line[][] = [];
  const lineEnd = /\r\n?|\n|$/g;
  let block: Line[] | undefined;
  let number = firstLine;
  for (let at = 0; ; number++) {
    const { index, 0: ending } = lineEnd.exec(text) as RegExpExecArray;
    const rest = text.slice(at, index).trimStart();
    const words = rest.trimEnd();
    const start = index - rest.length;
    if (words === '') block = undefined;
    else {
      if (!block) {
        block = [];
        blocks.push(block);
      }
      block.push({ number, start, end: start + words.length, indent: start - at, text: words });
    }
    if (ending === '') return { blocks, lastLine: number };
    at = lineEnd.lastIndex;
  }
}

/**
 * Groups a block's lines into what is translated together. A line stands alone unless it was plainly wrapped in the
 * middle of a sentence: joining the lines of a list, or of a file with one text a line, would move words between them.
 */
export function paragraphsOf(block: readonly Line[]): (readonly Line[])[] {
  if (block.length === 1) return [block];
  const width = block.reduce((widest, line) => Math.max(widest, line.text.includes('://') ? 0 : widthOf(line)), 0);
  if (width < NARROWEST_WRAP || width > WIDEST_WRAP) return block.map((line) => [line]);

  const paragraphs: (readonly Line[])[] = [];
  let run: Line[] = [];
  for (const [index, line] of block.entries()) {
    run.push(line);
    const next = block[index + 1];
    if (next && runsOn(line, next, width)) continue;
    if (isProse(run)) paragraphs.push(run);
    else for (const single of run) paragraphs.push([single]);
    run = [];
  }
  return paragraphs;
}

function widthOf({ indent, text }: Line): number {
  return indent + text.length + (text.match(WIDE)?.length ?? 0);
}

function runsOn(line: Line, next: Line, width: number): boolean {
  if (endsSentence(line.text) || LIST_ITEM.test(next.text) || COLUMNS.test(line.text + next.text)) return false;
  const nextWord = Math.max(0, next.text.indexOf(' '));
  return widthOf(line) + 1 + nextWord >= width * FULL;
}

/** Wrapped prose ends as a sentence does, and at least half of its later lines begin without a capital. */
function isProse(run: readonly Line[]): boolean {
  const last = run.at(-1)?.text ?? '';
  const continuations = run.slice(1).filter(({ text }) => /^[("“]?[\p{Ll}\p{Lo}]/u.test(text)).length;
  return (endsSentence(last) || last.endsWith(':')) && continuations * 2 >= run.length - 1;
}
