import { InputError } from '../../core/errors.ts';
import type { ReadContext } from '../format.ts';
import { DECLARATION, isBlank } from './delimiter.ts';
import type { Row } from './records.ts';

/** Which cells of a table are translated. */
export interface Layout {
  /** Rows that begin on this line or above it are the header and what precedes it. */
  readonly headerLine: number;
  readonly names: readonly string[];
  translates(column: number, value: string): boolean;
}

/** How far down the header may stand, below a title or notes. */
const HEADER_ROWS = 20;

const IDENTIFIER_NAME =
  /(?:^|[\s_.-])(?:ids?|uuid|guid|keys?|code|sku|ean|isbn|slug|handle|ur[il]|link|href|path|e-?mail|phone|locale|lang(?:uage)?|currency)$/;
const TEXT_NAME =
  /(?:^|[\s_.-])(?:names?|title|text|source|target|string|message|description|label|comments?|notes?|content|body|summary|question|answer|category|value|price|date|en|english)$/;
/** One token with a digit, a joint or an inner capital, such as `AB-12`, `menu.save` or `true`. */
const IDENTIFIER =
  /^\s*(?:(?=[!-~]*(?:\d|\w[_./\\]\w|[a-z][A-Z]))[!-~]+|true|false|TRUE|FALSE|null|NULL|NaN|#?N\/A)\s*$/;

const normal = (name: string): string => name.trim().normalize('NFC').replace(/\s+/g, ' ').toLowerCase();
const words = (name: string): string => normal(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
const valuesOf = (row: Row | undefined): string[] => row?.cells.map(({ value }) => value) ?? [];
const filledIn = (row: Row): number => valuesOf(row).filter((value) => value.trim()).length;

export function layoutOf(file: string, firstRows: readonly Row[], text: string, context: ReadContext): Layout {
  const { columns = [], header: hasHeader } = context.options;
  const declared = DECLARATION.test(text) ? 1 : 0;
  const rows = firstRows.filter((row) => !isBlank(row) && row.line > declared);
  const named = columns.filter((column) => !/^\s*\d+\s*$/.test(column)).map(normal);
  const header = hasHeader === false ? undefined : findHeader(rows, named, context);
  const names = valuesOf(header).map((name) => name.trim());
  const headerLine = header?.line ?? declared;

  if (columns.length === 0 || rows.length === 0) {
    const left = new Set(names.flatMap((name, index) => (IDENTIFIER_NAME.test(words(name)) ? [index] : [])));
    return { headerLine, names, translates: (column, value) => !left.has(column) && !IDENTIFIER.test(value) };
  }
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const chosen = new Set(
    columns.flatMap((column) => {
      const found = names.flatMap((name, index) => (normal(name) === normal(column) ? [index] : []));
      if (found.length > 0) return found;
      if (Number.isInteger(Number(column)) && Number(column) >= 1 && Number(column) <= width)
        return [Number(column) - 1];
      const choices = header ? `one of ${names.map((name) => `"${name}"`).join(', ')}, or ` : '';
      const hint = { option: 'columns', text: `Give {option} ${choices}a number from 1 to ${width}.` };
      throw new InputError({ file, line: header?.line }, `it has no column "${column}".`, {
        code: 'unknown-column',
        hint,
      });
    }),
  );
  return { headerLine, names, translates: (column) => chosen.has(column) };
}

function findHeader(rows: readonly Row[], named: readonly string[], context: ReadContext): Row | undefined {
  const top = rows.slice(0, HEADER_ROWS);
  // A title fills one cell of a table that has several.
  const first = top.find((row) => filledIn(row) > 1) ?? top[0];
  if (named.length > 0) {
    const holds = (row: Row): boolean => named.every((name) => valuesOf(row).map(normal).includes(name));
    return first && holds(first) ? first : (top.find(holds) ?? first);
  }
  if (!first || context.options.header) return first;

  // A row of group names may stand above the names of the columns.
  const second = top[top.indexOf(first) + 1];
  if (isSurelyHeader(first)) return first;
  if (second && filledIn(first) < filledIn(second) && isSurelyHeader(second)) return second;
  return guessHeader(first, rows.slice(rows.indexOf(first) + 1, HEADER_ROWS), context);
}

const isKnown = (name: string): boolean => IDENTIFIER_NAME.test(words(name)) || TEXT_NAME.test(words(name));

/** The filled cells of a row, if all could be names. */
function namesIn(row: Row): string[] {
  const names = valuesOf(row).filter((name) => name.trim());
  return names.every((name) => /\p{L}/u.test(name) && !/[.!?。]\s*$/.test(name) && name.length <= 60) ? names : [];
}

function isSurelyHeader(row: Row): boolean {
  const names = namesIn(row);
  const known = names.filter(isKnown);
  return known.length * 2 >= names.length && known.some((name) => /^[a-z]+$/.test(words(name)));
}

function guessHeader(first: Row, below: readonly Row[], context: ReadContext): Row | undefined {
  const names = namesIn(first);
  if (names.length === 0 || below.length === 0) return undefined;
  const holdsNumbers = (column: number): boolean =>
    below.every((row) => /^[^\p{L}\d]*\d\P{L}*$/u.test(valuesOf(row)[column] ?? ''));
  const likely =
    names.filter(isKnown).length * 2 > names.length ||
    valuesOf(first).some((name, column) => name.trim() && holdsNumbers(column));
  if (likely || names.length > 1) {
    const [taken, option] = likely ? ['the names of the columns, and left', 'header: false'] : ['data', 'header'];
    context.warn(`line ${first.line} was taken for ${taken}.`, `line ${first.line}`, {
      code: 'guessed-header',
      hint: { option, text: 'If that is wrong, pass {option}.' },
    });
  }
  return likely ? first : undefined;
}
