import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { bytesInput, checkSize } from '../kit/input.ts';
import { textContent, type XmlElement } from '../kit/xml.ts';
import { MAX_FILE_BYTES } from '../kit/zip/archive.ts';
import { child } from './markup.ts';
import { OfficePackage } from './package/package.ts';
import { CellCursor, readSharedStrings, readSheets, textOfCell } from './sheets/cells.ts';
import { LAST_COLUMN } from './sheets/grid.ts';

/** With the empty cells to the left of each value, which a small file can have billions of. */
const MAX_CELLS = 10_000_000;

interface SheetRow {
  /** As Excel shows it, from one. */
  readonly number: number;
  /** From column A to the last that holds anything. An empty cell is `''`. */
  readonly cells: readonly string[];
}

interface SheetRows {
  readonly name: string;
  /** Without the empty ones. */
  readonly rows: readonly SheetRow[];
}

/** The cells of each sheet as text. A formula gives its stored result, and a number or a date its stored digits. */
export async function readSheetRows(bytes: Uint8Array, file: string): Promise<SheetRows[]> {
  checkSize(bytesInput(file, bytes), MAX_FILE_BYTES);
  const workbook = await OfficePackage.open(bytes, file);
  const sheets = readSheets(workbook);
  if (sheets.length === 0)
    throw new InputError({ file }, 'it holds no sheets. Check that it is an Excel workbook.', { code: 'wrong-format' });
  const sharedStrings = readSharedStrings(workbook);
  let spanned = 0;
  return sheets.map(({ name, part }) => {
    const rows: { number: number; cells: string[] }[] = [];
    const cursor = new CellCursor();
    workbook.read(part, {
      'x:c': (cell) => {
        const { row, column } = cursor.advance(cell);
        const text = textOfCell(cell, sharedStrings) ?? storedValue(cell);
        if (text === '' || column > LAST_COLUMN) return;
        const current = rows.at(-1);
        const cells = current?.number === row ? current.cells : [];
        if (cells !== current?.cells) rows.push({ number: row, cells });
        for (; cells.length < column; spanned++) cells.push('');
        if (spanned > MAX_CELLS) {
          const reason = `by row ${row} of "${name}" its rows span more than ${formatCount(MAX_CELLS)} cells.`;
          throw new InputError({ file }, `${reason} Delete the columns that hold no terms.`, {
            code: 'file-too-large',
          });
        }
        cells[column - 1] = text;
      },
    });
    return { name, rows };
  });
}

function storedValue(cell: XmlElement): string {
  const value = child(cell, 'v');
  if (!value) return '';
  if (cell.attributes.t === 'b') return textContent(value) === '1' ? 'TRUE' : 'FALSE';
  return textContent(value);
}
