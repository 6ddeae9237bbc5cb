import { DECLARATION, detectDelimiter, isBlank } from '../../formats/csv/delimiter.ts';
import { RowReader } from '../../formats/csv/records.ts';
import { pastCount, tooMany } from '../../formats/kit/input.ts';
import type { Collector } from './collector.ts';
import type { TableRow } from './layout.ts';
import { readTable, SAMPLE_ROWS, type TableOptions } from './table.ts';

const CHUNK_LENGTH = 2 ** 16;
/** Twice the rows of a spreadsheet. Blank ones take as long to read as others, and meet no other limit. */
const MAX_LINES = 2_100_000;

/** CSV, TSV and their kin. `usual` is the separator that the file's name suggests. */
export function readDelimited(text: string, usual: string, options: TableOptions, collector: Collector): void {
  if (pastCount(text, /\r\n?|\n/g, MAX_LINES)) throw tooMany({ file: collector.file }, MAX_LINES, 'lines');
  const delimiter = detectDelimiter(text.slice(0, CHUNK_LENGTH), text.length <= CHUNK_LENGTH, usual);
  const isDeclared = DECLARATION.test(text);

  function* rows(): Generator<TableRow> {
    const reader = new RowReader(collector.file, delimiter);
    for (let at = 0; at < text.length; at += CHUNK_LENGTH) {
      for (const row of reader.read(text.slice(at, at + CHUNK_LENGTH), at + CHUNK_LENGTH >= text.length).rows) {
        if (isBlank(row) || (isDeclared && row.line === 1)) continue;
        yield { line: row.line, cells: row.cells.map(({ value }) => unguard(value)) };
      }
    }
  }

  const sample: TableRow[] = [];
  for (const row of rows()) if (sample.push(row) === SAMPLE_ROWS) break;
  readTable({ rows: rows(), sample, placeOf: (line) => `line ${line}` }, options, collector);
}

/** Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula. */
function unguard(cell: string): string {
  return /^'+[=+\-@]/.test(cell) ? cell.slice(1) : cell;
}
