import { sameLanguage } from '../../core/language.ts';
import { isLanguageColumn, SOURCE, TARGET } from '../entry.ts';
import { type Detail, detailOfLabel, languageOfLabel, sideOfLabel } from './labels.ts';
import { filledCells, type Layout, type TableRow } from './layout.ts';

const MAX_TITLE_ROWS = 10;
// Three letters, other than the tags of widely translated languages that have no shorter one.
const WORDLIKE_CODE = /^(?!ceb|ckb|fil|haw|hmn|yue)[a-z]{3}$/i;

/** The layout that a header among the first rows declares. `languages` are those that the user gave. */
export function findHeader(rows: readonly TableRow[], languages: readonly string[]): Layout | undefined {
  let widestAbove = 0;
  for (const [at, row] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    // Below a row that could be an entry, "no,ne" is an entry too.
    const isPlausible = filledCells(row) > widestAbove || filledCells(row) > 2;
    const layout = isPlausible || row.cells.some(sideOfLabel) ? layoutOf(row, rows.slice(at + 1), at + 1) : undefined;
    const isUnmistakable = layout?.terms.has(SOURCE) && layout.terms.has(TARGET);
    if (layout && (isUnmistakable || (isPlausible && !readsAsEntry(row, layout, languages)))) return layout;
    widestAbove = Math.max(widestAbove, filledCells(row));
  }
  return undefined;
}

function layoutOf({ cells }: TableRow, below: readonly TableRow[], skip: number): Layout | undefined {
  const terms = new Map<string, number>();
  const details = new Map<Detail, number>();
  const hasFrom = cells.some((cell) => /^\s*from\s*$/i.test(cell));
  for (const [at, cell] of cells.entries()) {
    const detail = detailOfLabel(cell);
    if (detail && !details.has(detail)) details.set(detail, at);
    if (detail || !cell.trim() || holdsIdentifiers(cell, at, below)) continue;
    // "to" is Tongan, unless it stands beside "from".
    const column = cell.trim().toLowerCase() === 'to' && !hasFrom ? 'to' : (sideOfLabel(cell) ?? languageOfLabel(cell));
    if (column && !terms.has(column)) terms.set(column, at);
  }
  const languageCount = [...terms.keys()].filter(isLanguageColumn).length;
  if (terms.has(SOURCE) && terms.has(TARGET) && !terms.has('en')) {
    for (const column of [...terms.keys()].filter(isLanguageColumn)) terms.delete(column);
  } else if (languageCount >= 2 && terms.has(SOURCE) && (terms.get(SOURCE) ?? 0) > Math.min(...terms.values())) {
    // After the languages, "Source" says where a term comes from.
    terms.delete(SOURCE);
  }
  const [source, target] = [details.get('sourceLanguage'), details.get('targetLanguage')];
  if (terms.size === 0 && source !== undefined && target !== undefined) {
    // With no other columns of terms, "Source language" heads the terms themselves.
    terms.set(SOURCE, source).set(TARGET, target);
    details.delete('sourceLanguage');
    details.delete('targetLanguage');
  }
  return terms.size >= 2 ? { terms, details, skip, width: cells.length } : undefined;
}

/** "id" and "no" are languages too. */
export function holdsIdentifiers(label: string, column: number, rows: readonly TableRow[]): boolean {
  return /^\s*(?:id|no|nr)\s*$/i.test(label) && rows.every(({ cells }) => /^\s*$|[\d_.]/.test(cells[column] ?? ''));
}

/** Two words may be the names of languages by chance, as in "cat,kat". */
function readsAsEntry(row: TableRow, { terms }: Layout, given: readonly string[]): boolean {
  if (filledCells(row) > 2) return false;
  const named = [...terms.keys()].filter(isLanguageColumn);
  if (given.length > 0) return !named.every((tag) => given.some((other) => sameLanguage(tag, other)));
  return named.length === 2 && !terms.has('en') && row.cells.some((cell) => WORDLIKE_CODE.test(cell.trim()));
}
