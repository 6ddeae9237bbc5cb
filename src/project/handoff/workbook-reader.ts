import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { parseJson } from '../../core/json.ts';
import { tryLanguage } from '../../core/language.ts';
import { parseCell } from './cell-codes.ts';
import type { ReturnedUnit } from './unit.ts';
import type { Row } from './workbook-writer.ts';

const NEEDED: readonly (keyof Row)[] = ['File', 'Key', 'Language', 'Source', 'Translation', 'Reference'];

const mark = z.tuple([z.enum(['open', 'close', 'word', 'mark', 'break']), z.int(), z.string().min(1)]);
const referenceCell = z.tuple([z.string(), z.string().nullable(), z.array(mark)]);

/** One sheet, or a CSV file that was saved from one. */
export type Table = readonly { readonly number: number; readonly cells: readonly string[] }[];

/** The units of an exported workbook. Rows may be sorted or removed, and columns moved or added. */
export function readTables(tables: readonly Table[], file: string): ReturnedUnit[] {
  const found = tables.flatMap((table) => {
    const titlesOf = (cells: readonly string[]): string[] => cells.map((cell) => cell.trim().toLowerCase());
    const header = table.find(({ cells }) => NEEDED.every((title) => titlesOf(cells).includes(title.toLowerCase())));
    return header
      ? { rows: table.filter((row) => row !== header && row.number > header.number), titles: titlesOf(header.cells) }
      : [];
  });
  if (found.length === 0) {
    const reason = `no sheet has the columns ${NEEDED.join(', ')}. Send back the exported workbook with all its columns, the hidden one too.`;
    throw new InputError({ file }, reason, { code: 'not-an-export' });
  }
  return found.flatMap(({ rows, titles }) =>
    rows.flatMap(({ number, cells }) => unitOf((title) => cells[titles.indexOf(title.toLowerCase())] ?? '', number)),
  );
}

function unitOf(cell: (title: keyof Row) => string, number: number): ReturnedUnit | [] {
  if (!cell('Source').trim() && !cell('Translation').trim()) return [];
  const parsed = referenceCell.safeParse(parseJson(cell('Reference'))).data;
  const [reference, from, marks] = parsed ?? ['', null, []];
  return {
    file: cell('File'),
    from: tryLanguage(from ?? ''),
    to: tryLanguage(cell('Language')) ?? '',
    name: cell('Key') || `row ${number}`,
    reference,
    source: parseCell(cell('Source'), marks),
    target: parseCell(cell('Translation'), marks),
    labels: Object.fromEntries(
      marks.flatMap(([kind, id, text]) => (kind === 'close' || kind === 'break' ? [] : [[id, text]])),
    ),
    mark: /^approved$/i.test(cell('State').trim()) ? 'approved' : undefined,
    fault: parsed ? undefined : `row ${number} has lost its hidden Reference`,
  };
}
