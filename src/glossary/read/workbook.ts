import { readSheetRows } from '../../formats/office/sheet-rows.ts';
import type { Collector } from './collector.ts';
import { filledCells } from './layout.ts';
import { headerOf, readTable, SAMPLE_ROWS, type Table, type TableOptions } from './table.ts';

/** Reads every sheet that has a header, or else the first. */
export async function readWorkbook(bytes: Uint8Array, options: TableOptions, collector: Collector): Promise<void> {
  const sheets = (await readSheetRows(bytes, collector.file)).filter(({ rows }) => rows.length > 0);
  const tables = sheets.map(({ name, rows: all }): Table & { name: string } => {
    const rows = all.map(({ number, cells }) => ({ line: number, cells })).filter((row) => filledCells(row) > 0);
    const sheet = sheets.length > 1 ? `sheet "${name}", ` : '';
    return { name, rows, sample: rows.slice(0, SAMPLE_ROWS), placeOf: (line) => `${sheet}row ${line}` };
  });
  const headed = tables.filter((table) => headerOf(table, options.languages));
  const chosen = headed.length > 0 ? headed : tables.slice(0, 1);
  for (const table of tables) {
    if (chosen.includes(table)) readTable(table, options, collector);
    else collector.warn(`sheet "${table.name}"`, 'it is ignored, since no header names its languages.');
  }
}
