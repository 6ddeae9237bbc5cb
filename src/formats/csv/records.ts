import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';

const MAX_ROW_LENGTH = 4_000_000;
/** Six times what a spreadsheet has. */
const MAX_ROW_CELLS = 100_000;

export interface Cell {
  /** Offsets into its chunk's text, quotes included. */
  readonly start: number;
  readonly end: number;
  readonly value: string;
  readonly quoted: boolean;
}

export interface Row {
  /** The line on which it begins. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Whole rows, and their text with every line end. */
export interface RowChunk {
  readonly text: string;
  readonly rows: readonly Row[];
}

/** Reads rows with the place of each cell, which CSV libraries do not give, so that all else stays byte for byte. */
export class RowReader {
  readonly #file: string;
  readonly #delimiter: string;
  #rest = '';
  #line = 1;
  /** The length that an unfinished row must reach to be read again. It doubles, so a long row takes linear time. */
  #awaited = 0;

  constructor(file: string, delimiter: string) {
    this.#file = file;
    this.#delimiter = delimiter;
  }

  /** The rows that are complete. A long one may come a few chunks late. */
  read(chunk: string, isLast: boolean): RowChunk {
    const text = this.#rest + chunk;
    const rows: Row[] = [];
    const isDue = isLast || text.length >= this.#awaited;
    let at = 0;
    while (isDue && at < text.length) {
      const cells = this.#cellsAt(text, at, isLast);
      const end = cells?.at(-1)?.end ?? text.length;
      if (end - at > MAX_ROW_LENGTH) {
        this.#refuse(
          '',
          'this row is longer than 4 million characters. Split it, or close a quote that is left open.',
          'file-too-large',
        );
      }
      // A carriage return at the end of a chunk may be half of a line end.
      if (!cells || (!isLast && end >= text.length - 1)) {
        this.#awaited = Math.min(2 * (text.length - at), MAX_ROW_LENGTH);
        break;
      }
      rows.push({ line: this.#line, cells });
      const next = end + (text.startsWith('\r\n', end) ? 2 : 1);
      this.#line += countLines(text.slice(at, next));
      this.#awaited = 0;
      at = next;
    }
    this.#rest = text.slice(at);
    return { text: text.slice(0, at), rows };
  }

  #cellsAt(text: string, rowStart: number, isLast: boolean): Cell[] | undefined {
    const cells: Cell[] = [];
    for (let start = rowStart; ; ) {
      const cell = this.#cellAt(text, start, rowStart, isLast);
      if (!cell) return undefined;
      if (cells.push(cell) > MAX_ROW_CELLS) {
        this.#refuse(
          '',
          `this row has more than ${formatCount(MAX_ROW_CELLS)} cells. Check that the file has line ends.`,
          'file-too-large',
        );
      }
      if (text[cell.end] !== this.#delimiter) return cells;
      start = cell.end + 1;
    }
  }

  #cellAt(text: string, start: number, rowStart: number, isLast: boolean): Cell | undefined {
    const opening = afterSpaces(text, start);
    if (text[opening] === '"') {
      let closing = text.indexOf('"', opening + 1);
      while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
      const end = afterSpaces(text, closing + 1);
      // Tab-separated files seldom quote at all, so there a quote may be just a quote.
      const isLenient = this.#delimiter === '\t';
      const mayClose = closing < 0 && !isLast && !(isLenient && text.length - start > MAX_ROW_LENGTH / 2);
      if (mayClose) return undefined;
      if (closing >= 0 && this.#endsCell(text, end)) {
        const value = text.slice(opening + 1, closing).replaceAll('""', '"');
        if (!isLenient || !(value.includes('\t') && /[\r\n]/.test(value))) return { start, end, value, quoted: true };
      } else if (!isLenient && (closing < 0 || opening === start)) {
        const fault =
          closing < 0
            ? 'a quote opens here and is never closed'
            : 'the quoted cell here goes on after its closing quote';
        this.#refuse(
          text.slice(rowStart, start),
          `${fault}. Inside a quoted cell, write each quote twice ("").`,
          'syntax-error',
        );
      }
    }
    let end = start;
    while (!this.#endsCell(text, end)) end++;
    return { start, end, value: text.slice(start, end), quoted: false };
  }

  #endsCell(text: string, at: number): boolean {
    const character = text[at];
    return character === this.#delimiter || character === '\n' || character === '\r' || character === undefined;
  }

  #refuse(before: string, reason: string, code: string): never {
    throw new InputError({ file: this.#file, line: this.#line + countLines(before) }, reason, { code });
  }
}

function afterSpaces(text: string, start: number): number {
  let at = start;
  while (text[at] === ' ') at++;
  return at;
}

function countLines(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
