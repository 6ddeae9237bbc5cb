import { InputError, UsageError } from '../../core/errors.ts';
import { type Row, RowReader } from './records.ts';

const CANDIDATES = [',', ';', '\t', '|'];
const NAMES: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|' };

/** Excel reads a first line such as `sep=;` as a declaration. */
export const DECLARATION = /^"?sep=(.)"?(?:[\r\n]|$)/i;

export function parseDelimiter(typed: string): string {
  const delimiter = NAMES[typed.toLowerCase()] ?? typed;
  if (/^[^"\r\n ]$/.test(delimiter)) return delimiter;
  throw new UsageError(`"${typed}" cannot separate columns.`, {
    hint: { option: 'delimiter', text: 'Give {option} one character, or "tab".' },
  });
}

export function isBlank({ cells }: Row): boolean {
  return cells.every(({ value }) => value.trim() === '');
}

/** The separator that gives the most rows one number of columns. `usual` serves a file of one column. */
export function detectDelimiter(sample: string, isWhole: boolean, usual: string): string {
  const declared = DECLARATION.exec(sample)?.[1];
  if (declared) return declared;
  let best = { delimiter: usual, score: 0 };
  for (const delimiter of new Set([usual, ...CANDIDATES])) {
    const score = scoreOf(sample, isWhole, delimiter, usual);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

function scoreOf(sample: string, isWhole: boolean, delimiter: string, usual: string): number {
  let rows: Row[];
  try {
    rows = new RowReader('', delimiter).read(sample, isWhole).rows.filter((row) => !isBlank(row));
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
  const counts = new Map<number, number>();
  for (const { cells } of rows) if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const agreement = Math.max(0, ...counts.values()) / Math.max(1, rows.length);
  const later = rows.flatMap(({ cells }) => cells.slice(1));
  // A comma that is always followed by a space is punctuation, if anything else fits as well.
  const looksLikeProse = later.every(({ value, quoted }) => !quoted && value.startsWith(' '));
  if (delimiter !== usual && (agreement < 0.5 || (looksLikeProse && usual === '\t'))) return 0;
  // Prose holds commas far more often than the other separators, so a tie goes to those.
  return agreement * (looksLikeProse ? 0.5 : 1) * (delimiter === ',' ? 0.99 : 1);
}
