import { strToU8, zipSync } from 'fflate';
import { escapeXmlText } from '../../formats/kit/xml.ts';
import { marksOf, writeCell } from './cell-codes.ts';
import { referenceOf } from './reference.ts';
import { type HandoffFile, type HandoffUnit, termLines } from './unit.ts';

/** Each column's title and width. The last is hidden, and is how a row is known when it comes back. */
export const COLUMNS = {
  File: 22,
  Key: 24,
  Language: 10,
  Source: 60,
  Translation: 60,
  State: 14,
  Notes: 30,
  Warnings: 30,
  Terms: 26,
  'Length limit': 12,
  Reference: 0,
} as const;

/** Excel's limits. */
export const MOST_CELL_LENGTH = 32_767;
export const MOST_ROWS = 1_048_576;

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const SPREADSHEET = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const [BODY, HEADER] = [1, 2];

export type Row = Record<keyof typeof COLUMNS, string>;

export function rowsOf(files: readonly HandoffFile[]): Row[] {
  let number = 0;
  return files.flatMap((file) => file.units.map((unit) => rowOf(file, unit, ++number)));
}

function rowOf({ file, from, to }: HandoffFile, unit: HandoffUnit, number: number): Row {
  const marks = marksOf(unit);
  return {
    File: file,
    Key: unit.name ?? unit.key,
    Language: to,
    Source: writeCell(unit.source, marks),
    Translation: writeCell(unit.target ?? [], marks),
    State: unit.state,
    Notes: unit.note ?? '',
    Warnings: unit.warnings.join('\n'),
    Terms: termLines(unit).join('\n'),
    'Length limit': String(unit.maxLength ?? ''),
    Reference: JSON.stringify([referenceOf(unit, number), from ?? null, marks]),
  };
}

/** Every cell has the format "text", so that nothing that is typed into it becomes a formula or a date. */
export function writeWorkbook(rows: readonly Row[]): Uint8Array {
  const relationships = (targets: Readonly<Record<string, string>>): string => {
    const each = Object.entries(targets).map(
      ([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${OFFICE}/${type}" Target="${target}"/>`,
    );
    return `<Relationships xmlns="${PACKAGE}/relationships">${each.join('')}</Relationships>`;
  };
  const parts = {
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/xl/workbook.xml" ContentType="${SPREADSHEET}.sheet.main+xml"/><Override PartName="/xl/worksheets/sheet1.xml" ContentType="${SPREADSHEET}.worksheet+xml"/><Override PartName="/xl/styles.xml" ContentType="${SPREADSHEET}.styles+xml"/></Types>`,
    '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${OFFICE}"><sheets><sheet name="Translations" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/styles.xml': styles(),
    'xl/worksheets/sheet1.xml': sheet(rows),
  };
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(declaration + xml)])));
}

function styles(): string {
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const text = (fontId: number): string =>
    `<xf numFmtId="49" fontId="${fontId}" applyNumberFormat="1" applyFont="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>`;
  const fills = ['none', 'gray125'].map((type) => `<fill><patternFill patternType="${type}"/></fill>`).join('');
  return `<styleSheet xmlns="${MAIN}"><fonts count="2">${font('')}${font('<b/>')}</fonts><fills count="2">${fills}</fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf/>${text(0)}${text(1)}</cellXfs></styleSheet>`;
}

function sheet(rows: readonly Row[]): string {
  const titles = Object.keys(COLUMNS) as (keyof Row)[];
  const letter = (column: number): string => String.fromCharCode(65 + column);
  const row = (cells: readonly string[], number: number, style: number): string => {
    // The hidden cell is not wrapped, or it would decide the row's height.
    const styleOf = (at: number): number => (titles[at] === 'Reference' ? 0 : style);
    const each = cells.map(
      (text, at) => `<c r="${letter(at)}${number}" s="${styleOf(at)}"${text ? inlineString(text) : '/>'}`,
    );
    return `<row r="${number}">${each.join('')}</row>`;
  };
  const columns = Object.values(COLUMNS).map(
    (width, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${width || 20}" customWidth="1"${width ? '' : ' hidden="1"'}/>`,
  );
  const [state, last] = [letter(titles.indexOf('State')), rows.length + 1];
  return [
    `<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`,
    `<cols>${columns.join('')}</cols><sheetData>${row(titles, 1, HEADER)}`,
    ...rows.map((cells, at) =>
      row(
        titles.map((title) => cells[title]),
        at + 2,
        BODY,
      ),
    ),
    `</sheetData><autoFilter ref="A1:${letter(titles.length - 1)}${last}"/>`,
    `<dataValidations count="1"><dataValidation type="list" allowBlank="1" sqref="${state}2:${state}${last}"><formula1>"untranslated,machine,approved"</formula1></dataValidation></dataValidations></worksheet>`,
  ].join('');
}

function inlineString(text: string): string {
  // Spreadsheets read `_x0041_` as an escape.
  const escaped = escapeXmlText(text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_'));
  return ` t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is></c>`;
}
