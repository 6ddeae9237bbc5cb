import { strToU8, zipSync } from 'fflate';
import { escapeXmlText } from '../../formats/kit/xml.ts';
import { type GlossaryEntry, isLanguageColumn } from '../entry.ts';
import { findHeader } from '../read/header.ts';
import { SAMPLE_ROWS } from '../read/table.ts';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const SHEET_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

function rowsOf(entries: readonly GlossaryEntry[], columns: readonly string[]): string[][] {
  const details = (['pos', 'description'] as const).filter((detail) => entries.some((entry) => entry[detail]));
  const rows = entries.map((entry) => [
    ...columns.map((column) => entry.terms[column] ?? ''),
    ...details.map((detail) => entry[detail] ?? ''),
  ]);
  const header = [...columns, ...details];
  const sample = [header, ...rows.slice(0, SAMPLE_ROWS - 1)].map((cells, at) => ({ line: at + 1, cells }));
  if (findHeader(sample, [])?.terms.size === columns.length) return [header, ...rows];
  // Some tags would be read as words: "id" above numbers, or "ast,es" as an entry.
  return [[...columns.map((column) => (isLanguageColumn(column) ? `term_${column}` : column)), ...details], ...rows];
}

export function writeDelimited(
  entries: readonly GlossaryEntry[],
  columns: readonly string[],
  delimiter: string,
): string {
  return writeRows(rowsOf(entries, columns), delimiter);
}

/** Rows for a spreadsheet to open. Excel takes the file for UTF-8 only if it has a byte-order mark. */
export function writeRows(rows: readonly (readonly string[])[], delimiter: string): string {
  return `\ufeff${rows.map((row) => `${row.map(delimitedCell).join(delimiter)}\r\n`).join('')}`;
}

function delimitedCell(text: string): string {
  // An apostrophe keeps a spreadsheet from running the cell. The reader takes it off again.
  const guarded = /^'*[=+\-@]/.test(text) ? `'${text}` : text;
  // Every separator is quoted, since Excel splits at that of its user's country.
  return /[",;|\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Every cell is typed as text, so none is a formula, a number or a date. */
export function writeWorkbook(entries: readonly GlossaryEntry[], columns: readonly string[]): Uint8Array {
  const cell = (text: string): string => {
    const literal = escapeXmlText(text).replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_');
    return `<c t="inlineStr"><is><t>${literal}</t></is></c>`;
  };
  const rows = rowsOf(entries, columns).map((row) => `<row>${row.map(cell).join('')}</row>`);
  const main = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
  const relationships = `${SCHEMAS}/officeDocument/2006/relationships`;
  const link = (type: string, target: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
    `<Relationship Id="r1" Type="${relationships}/${type}" Target="${target}"/></Relationships>`;
  const xmlParts = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Override PartName="/xl/workbook.xml" ContentType="${SHEET_TYPE}.sheet.main+xml"/>` +
      `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${SHEET_TYPE}.worksheet+xml"/></Types>`,
    '_rels/.rels': link('officeDocument', 'xl/workbook.xml'),
    'xl/workbook.xml':
      `<workbook ${main} xmlns:r="${relationships}">` +
      '<sheets><sheet name="Glossary" sheetId="1" r:id="r1"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': link('worksheet', 'worksheets/sheet1.xml'),
    'xl/worksheets/sheet1.xml': `<worksheet ${main}><sheetData>${rows.join('')}</sheetData></worksheet>`,
  };
  const files = Object.entries(xmlParts).map(([name, xml]) => [
    name,
    strToU8(`<?xml version="1.0" encoding="UTF-8"?>${xml}`),
  ]);
  return zipSync(Object.fromEntries(files));
}
