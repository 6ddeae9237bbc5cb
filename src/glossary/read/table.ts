import { tryLanguage } from '../../core/language.ts';
import { SOURCE, TARGET } from '../entry.ts';
import type { Collector } from './collector.ts';
import { findHeader, holdsIdentifiers } from './header.ts';
import { languageOfLabel } from './labels.ts';
import {
  type ColumnChoice,
  chosenLayout,
  filledCells,
  type Layout,
  SKIPPED_COLUMN,
  type TableRow,
  type TableSketch,
} from './layout.ts';

export const SAMPLE_ROWS = 200;
const KEEP = '~';

export interface Table {
  /** Without the blank ones. */
  readonly rows: Iterable<TableRow>;
  /** The first rows, from which the layout is told. */
  readonly sample: readonly TableRow[];
  placeOf(line: number): string;
}

export interface TableOptions {
  /** The languages of the columns of a table that has no header. */
  readonly languages: readonly string[];
  readonly columns?: ColumnChoice;
}

export function headerOf({ sample }: Table, languages: readonly string[]): Layout | undefined {
  return findHeader(
    sample,
    languages.filter((tag) => tag !== SKIPPED_COLUMN),
  );
}

/** Reads a pair of columns or a term set. */
export function readTable(table: Table, { languages, columns }: TableOptions, collector: Collector): void {
  const sketch: TableSketch = { sample: table.sample };
  collector.tables.push(sketch);
  const layout = columns
    ? chosenLayout(columns)
    : (headerOf(table, languages) ?? headless(table.sample, languages, collector));
  sketch.layout = layout;
  if (!columns) warnOfUnreadColumns(table, layout, collector);
  const isPair = layout.terms.size === 2;
  let seen = 0;
  for (const row of table.rows) {
    if (seen++ < layout.skip) continue;
    const place = table.placeOf(row.line);
    const cell = (at: number | undefined): string => row.cells[at ?? -1]?.trim() ?? '';
    if (
      row.cells.slice(layout.width).some((extra) => extra.trim()) &&
      layout.details.get('description') !== layout.width - 1
    ) {
      const reason = `this row has more than the ${layout.width} cells of the others. Quote a term that holds the separator.`;
      collector.refuse(row.line, reason);
    }

    const terms: Record<string, string> = {};
    let first = '';
    for (const [column, at] of layout.terms) {
      const stated = cell(layout.details.get(column === SOURCE ? 'sourceLanguage' : 'targetLanguage'));
      const language =
        (column === SOURCE || column === TARGET) && stated ? rowLanguage(stated, row, collector) : column;
      terms[language] = cell(at) === KEEP ? first : cell(at);
      first ||= cell(at);
    }
    const [pos, description] = [cell(layout.details.get('pos')), cell(layout.details.get('description'))];
    const isEntry = collector.add({ terms, place, ...(pos && { pos }), ...(description && { description }) });
    if (!isEntry && isPair && first) collector.warn(place, `"${first}" is ignored, since it has no translation.`);
  }
}

/** A misspelt language would otherwise vanish without a word. */
function warnOfUnreadColumns({ sample, placeOf }: Table, layout: Layout, collector: Collector): void {
  const header = sample[layout.skip - 1];
  if (!header) return;
  const below = sample.slice(layout.skip);
  const read = new Set([...layout.terms.values(), ...layout.details.values()]);
  for (const [at, label] of header.cells.entries()) {
    if (read.has(at) || holdsIdentifiers(label, at, below) || !below.some(({ cells }) => cells[at]?.trim())) continue;
    const column = label.trim() ? `the column "${label.trim()}"` : `column ${at + 1}`;
    const message = `${column} is ignored, since its heading is not a language, or repeats one.`;
    collector.warn(placeOf(header.line), message, { code: 'glossary-column-ignored' });
  }
}

function rowLanguage(stated: string, { line }: TableRow, collector: Collector): string {
  const language = tryLanguage(stated) ?? languageOfLabel(stated);
  return language ?? collector.refuse(line, `"${stated}" is not a language. Use a tag such as es or pt-BR.`);
}

function headless(sample: readonly TableRow[], languages: readonly string[], collector: Collector): Layout {
  const entries = sample.filter((row) => filledCells(row) > 1);
  const filledIn = (at: number): number => entries.filter(({ cells }) => cells[at]?.trim()).length;
  const width = entries.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const used = Array.from({ length: width }, (_, at) => at).filter((at) => filledIn(at) > 0);
  const unnamed = used[Math.max(2, languages.length)];
  if (used.length < 2 && sample.length > 0) {
    collector.refuse(
      sample[0]?.line,
      'it has only one column. Put each translation beside its term, after a comma, a semicolon or a tab, ' +
        `or ${KEEP} to keep the term as it is.`,
    );
  }
  if (unnamed !== undefined && filledIn(unnamed) * 2 > entries.length) {
    collector.refuse(entries[0]?.line, `it has ${used.length} columns and no header that names them.`, {
      code: 'glossary-ambiguous-language',
      hint: {
        option: 'glossaryLanguages',
        text: 'Add a first row such as "en,es,description", or set {option} to en,es,- where - skips a column.',
        otherwise: 'Add a first row such as "en,es,description".',
      },
    });
  }
  const columns = languages.length > 0 ? languages : [SOURCE, TARGET];
  const named = columns.map((column, at): [string, number] => [column, used[at] ?? (used.at(-1) ?? 0) + at + 1]);
  const terms = new Map(named.filter(([column]) => column !== SKIPPED_COLUMN));
  return { terms, details: new Map(), skip: 0, width: (named.at(-1)?.[1] ?? 0) + 1 };
}
