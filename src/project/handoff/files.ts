import { extname } from 'node:path';
import { InputError, UsageError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { detectDelimiter } from '../../formats/csv/delimiter.ts';
import { RowReader } from '../../formats/csv/records.ts';
import type { Input } from '../../formats/format.ts';
import { decodeText, MAX_TEXT_BYTES } from '../../formats/kit/decode.ts';
import { checkSize } from '../../formats/kit/input.ts';
import { declaredXmlEncoding } from '../../formats/kit/xml.ts';
import { readSheetRows } from '../../formats/office/sheet-rows.ts';
import type { HandoffFormat } from './types.ts';
import type { HandoffFile, ReturnedUnit } from './unit.ts';
import { readTables, type Table } from './workbook-reader.ts';
import { MOST_CELL_LENGTH, MOST_ROWS, rowsOf, writeWorkbook } from './workbook-writer.ts';
import { readXliff } from './xliff-reader.ts';
import { writeXliff12, writeXliff21 } from './xliff-writer.ts';

export type { HandoffFormat };

const SAMPLE_LENGTH = 2 ** 16;

/** Writes units as a file for a translator. */
export function writeHandoff(all: readonly HandoffFile[], format: HandoffFormat): Uint8Array {
  const files = all.filter(({ units }) => units.length > 0);
  if (files.length === 0) throw new UsageError('There is no segment to export.', { code: 'nothing-to-export' });
  if (format === 'xliff-1.2') return Buffer.from(writeXliff12(files));
  if (format === 'xliff-2.1') {
    if (new Set(files.map(({ from, to }) => `${from} ${to}`)).size === 1) return Buffer.from(writeXliff21(files));
    const hint = { option: 'to', text: 'Export one language at a time, with {option}.' };
    throw new UsageError('A file of XLIFF 2.1 holds one pair of languages.', { hint });
  }
  const rows = rowsOf(files);
  if (rows.length >= MOST_ROWS)
    throw new UsageError(`A sheet cannot hold ${formatCount(rows.length)} segments. Export XLIFF.`);
  const long = rows.find((row) => Object.values(row).some(({ length }) => length > MOST_CELL_LENGTH));
  if (!long) return writeWorkbook(rows);
  const reason = `${long.Key} is longer than the ${formatCount(MOST_CELL_LENGTH)} characters of a cell. Export XLIFF.`;
  throw new InputError({ file: long.File }, reason, { code: 'file-too-large' });
}

/** Reads the units of XLIFF, of a workbook, or of a CSV file that was saved from one. */
export async function readHandoff(input: Input): Promise<ReturnedUnit[]> {
  const file = input.name;
  checkSize(input, MAX_TEXT_BYTES);
  const bytes = await input.bytes();
  if (isWorkbook(bytes))
    return readTables(
      (await readSheetRows(bytes, file)).map(({ rows }) => rows),
      file,
    );
  const { text } = await decodeText(bytes, file, { declared: declaredXmlEncoding });
  return /^\s*</.test(text) ? readXliff(text, file) : readTables([tableOf(text, file)], file);
}

/** A zip, or an older workbook, which the reader then refuses by name. */
function isWorkbook(bytes: Uint8Array): boolean {
  return ['504b0304', 'd0cf11e0'].includes(Buffer.from(bytes.subarray(0, 4)).toString('hex'));
}

function tableOf(text: string, file: string): Table {
  const usual = extname(file).toLowerCase() === '.csv' ? ',' : '\t';
  const delimiter = detectDelimiter(text.slice(0, SAMPLE_LENGTH), text.length <= SAMPLE_LENGTH, usual);
  const { rows } = new RowReader(file, delimiter).read(text, true);
  return rows.map(({ line, cells }) => ({ number: line, cells: cells.map(({ value }) => value) }));
}
