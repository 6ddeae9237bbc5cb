// Reads a glossary's file for a person to look over: what was guessed and what was dropped, with their corrections applied.

import type { Diagnostic } from '../core/diagnostics.ts';
import { InputError } from '../core/errors.ts';
import { languageName } from '../core/language.ts';
import type { Input } from '../formats/format.ts';
import { checkTermbase } from './check.ts';
import { columnsOf, type GlossaryEntry, isLanguageColumn, SOURCE, type Termbase, warningsOf } from './entry.ts';
import { joinSections } from './join-sections.ts';
import { Collector } from './read/collector.ts';
import { filledCells, SKIPPED_COLUMN, type TableSketch } from './read/layout.ts';
import { readInto } from './read/read-termbase.ts';

const EXAMPLES = 3;
/** The use of a column of terms whose language the file does not name. */
const UNNAMED = '';

/** Corrections to the way in which a file was read. */
export interface ReadingChoices {
  readonly encoding?: string;
  /** How many rows of a table come before its entries. */
  readonly headerRows?: number;
  /** Replaces the `use` of each column of an earlier inspection. */
  readonly uses?: readonly string[];
}

export interface InspectedColumn {
  /** Its heading in the file, or a name made for it. */
  readonly label: string;
  /** A language tag, `description`, `-` if it is left out, or empty if it holds terms in an unnamed language. */
  readonly use: string;
  readonly examples: readonly string[];
}

export interface Inspection {
  /** Undefined for a workbook. */
  readonly encoding?: string;
  /** Undefined unless the file is one table. */
  readonly headerRows?: number;
  readonly columns: readonly InspectedColumn[];
  readonly languages: readonly string[];
  /** By language tag. There are none while a column's language is unnamed. */
  readonly entries: readonly GlossaryEntry[];
  readonly warnings: readonly Diagnostic[];
  /** Why the file cannot be read in this way. */
  readonly problem?: Diagnostic;
}

/** A fault in the file is part of the result, since other choices may mend it. */
export async function inspectGlossary(input: Input, choices: ReadingChoices = {}): Promise<Inspection> {
  const guess = await attempt(input, choices);
  const [table, other] = guess.collector.tables;
  const isPlainTable = table && !other && !table.layout?.details.has('sourceLanguage');
  const headerRows = isPlainTable ? (choices.headerRows ?? table.layout?.skip ?? 0) : undefined;
  const guessed = isPlainTable ? tableColumns(table, headerRows ?? 0) : termColumns(guess.termbase);
  const columns = guessed.map((column, at) => ({ ...column, use: choices.uses?.[at] ?? column.use }));
  const uses = columns.map(({ use }) => use);
  const languages = uses.filter(isLanguage);
  const found = { encoding: guess.collector.encoding, headerRows, columns, languages };

  const unsettled = columns.length > 1 ? columnProblem(uses, languages) : undefined;
  if (unsettled) {
    // A row with too many cells looks like a further column, and the person must know that it may be none.
    const fault = table?.layout && guess.problem ? [guess.problem] : [];
    return { ...found, entries: [], warnings: [...fault, ...warningsOf(guess.termbase)], problem: unsettled };
  }
  const isCorrected = isPlainTable && (choices.uses !== undefined || choices.headerRows !== undefined);
  const { termbase, problem } = isCorrected ? await attempt(input, { ...choices, uses }, headerRows) : guess;
  const entries = isPlainTable ? termbase.entries.flatMap(inLanguages) : relabelled(termbase, uses);
  const { warnings, conflicts } = checkTermbase({ ...termbase, entries }, languages[0]);
  return { ...found, entries, warnings: [...warnings, ...conflicts], problem };
}

/** Given `headerRows`, it reads a table as the choices say, and otherwise as the file does. */
async function attempt(
  input: Input,
  { encoding, uses = [] }: ReadingChoices,
  headerRows?: number,
): Promise<{ collector: Collector; termbase: Termbase; problem?: Diagnostic }> {
  const collector = new Collector(input.name, true);
  const columns = headerRows === undefined ? undefined : { headerRows, uses };
  try {
    return {
      collector,
      termbase: await readInto(collector, input, { encoding, columns, writtenIn: uses.filter(isLanguage) }),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { collector, termbase: { ...collector.finish(), entries: [] }, problem: error.diagnostic };
  }
}

function isLanguage(use: string): boolean {
  return ![UNNAMED, SKIPPED_COLUMN, 'description'].includes(use);
}

function tableColumns({ sample, layout }: TableSketch, headerRows: number): InspectedColumn[] {
  const rows = sample.slice(headerRows).filter((row) => filledCells(row) > 1);
  const labels = sample[headerRows - 1]?.cells ?? [];
  // A description in the last column may hold the separator, unquoted.
  const endsInProse = layout && layout.details.get('description') === layout.width - 1;
  const width = endsInProse ? layout.width : Math.max(labels.length, ...rows.map(({ cells }) => cells.length));
  const known = new Map<number | undefined, string>([[layout?.details.get('description'), 'description']]);
  // Beside two languages, a column such as "Term" holds keys.
  const unnamed = [...(layout?.terms.keys() ?? [])].filter(isLanguageColumn).length >= 2 ? SKIPPED_COLUMN : UNNAMED;
  for (const [column, at] of layout?.terms ?? []) known.set(at, isLanguageColumn(column) ? column : unnamed);
  return Array.from({ length: width }, (_, at) => {
    const examples = rows.flatMap(({ cells }) => cells[at]?.trim() || []).slice(0, EXAMPLES);
    const use = known.get(at) ?? (at < (layout?.width ?? 0) || examples.length === 0 ? SKIPPED_COLUMN : UNNAMED);
    return { label: labels[at]?.trim() || `Column ${at + 1}`, use, examples };
  });
}

function inLanguages(entry: GlossaryEntry): GlossaryEntry[] {
  const terms = Object.entries(entry.terms).filter(([column]) => isLanguageColumn(column));
  return terms.length < 2 ? [] : [{ ...entry, terms: Object.fromEntries(terms) }];
}

function termColumns({ entries, source = UNNAMED }: Termbase): InspectedColumn[] {
  return columnsOf(entries).map((column) => {
    const examples = entries.flatMap(({ terms }) => terms[column] ?? []).slice(0, EXAMPLES);
    if (isLanguageColumn(column)) return { label: languageName(column), use: column, examples };
    return column === SOURCE
      ? { label: 'Source terms', use: source, examples }
      : { label: 'Translations', use: UNNAMED, examples };
  });
}

function columnProblem(uses: readonly string[], languages: readonly string[]): Diagnostic | undefined {
  const repeated = languages.find((language, at) => languages.indexOf(language) < at);
  const message =
    (uses.includes(UNNAMED) &&
      'The file does not name the language of every column. Pick each one, or leave it out.') ||
    (repeated && `Two columns are in ${languageName(repeated)}. Pick another language for one, or leave it out.`) ||
    (uses.indexOf('description') < uses.lastIndexOf('description') && 'Only one column can be the description.') ||
    (languages.length < 2 && 'A glossary needs two languages. Pick the language of another column.');
  return message ? { code: 'glossary-ambiguous-language', message } : undefined;
}

/** The entries with each column of terms put to its use. A synonym of the source becomes an entry of its own. */
function relabelled({ entries }: Termbase, uses: readonly string[]): GlossaryEntry[] {
  const columns = columnsOf(entries);
  const [first = ''] = columns;
  return joinSections(entries).flatMap(({ terms: given, synonyms, description, place }) =>
    [given, ...(synonyms?.[first] ?? []).map((synonym) => ({ ...given, [first]: synonym }))].flatMap((row) => {
      const cells = columns.flatMap((column, at) =>
        row[column] && uses[at] !== SKIPPED_COLUMN ? [[uses[at], row[column]]] : [],
      );
      const { description: chosen = description, ...terms } = Object.fromEntries(cells);
      return Object.keys(terms).length < 2 ? [] : { terms, place, ...(chosen && { description: chosen }) };
    }),
  );
}
