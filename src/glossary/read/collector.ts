import type { Diagnostic, DiagnosticDetails } from '../../core/diagnostics.ts';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { type GlossaryEntry, isLanguageColumn, messageAt, type Termbase } from '../entry.ts';
import type { TableSketch } from './layout.ts';

export const MAX_TERM_BYTES = 1024;
const MAX_TOTAL_BYTES = 10_485_760;
const MOST_WARNINGS = 10_000;

/** Takes a reader's entries as they come, tidies them, and holds them to the limits. */
export class Collector {
  readonly file: string;
  /** The language that the file says it translates from. */
  source: string | undefined;
  /** The file's tables, each noted before its rows are read. */
  readonly tables: TableSketch[] = [];
  /** What its text was decoded from. A workbook has none. */
  encoding: string | undefined;
  readonly #limited: boolean;
  readonly #entries: GlossaryEntry[] = [];
  readonly #warnings: Diagnostic[] = [];
  #unlisted = 0;
  #bytes = 0;

  constructor(file: string, limited: boolean) {
    this.file = file;
    this.#limited = limited;
  }

  /** Returns false for an entry that has too few terms to translate anything. */
  add(entry: GlossaryEntry): boolean {
    const terms: Record<string, string> = {};
    let filled = 0;
    let usable = 0;
    for (const column in entry.terms) {
      const term = tidyTerm(entry.terms[column] ?? '');
      if (term) filled++;
      if (!term || !this.#admits(term, entry.place)) continue;
      terms[column] = term;
      usable++;
    }
    const synonyms = entry.synonyms && this.#synonyms(entry.synonyms, entry.place);
    if (usable >= 2) this.#entries.push({ ...entry, terms, ...(synonyms && { synonyms }) });
    return filled >= 2;
  }

  warn(
    place: string | undefined,
    message: string,
    details: DiagnosticDetails = { code: 'glossary-entry-ignored' },
  ): void {
    if (this.#warnings.length >= MOST_WARNINGS) this.#unlisted++;
    else this.#warnings.push({ ...details, message: messageAt(this.file, place, message) });
  }

  refuse(line: number | undefined, reason: string, details?: DiagnosticDetails): never {
    throw new InputError({ file: this.file, line }, reason, details);
  }

  finish(): Termbase {
    const message = messageAt(this.file, undefined, `${formatCount(this.#unlisted)} more warnings are not listed.`);
    const warnings = this.#unlisted > 0 ? [...this.#warnings, { code: 'more-warnings', message }] : this.#warnings;
    const declared = this.tables.flatMap(({ layout }) => [...(layout?.terms.keys() ?? [])]);
    const languages = [...new Set(declared.filter(isLanguageColumn))];
    return { name: this.file, entries: this.#entries, source: this.source, languages, warnings };
  }

  #synonyms(given: NonNullable<GlossaryEntry['synonyms']>, place: string | undefined): GlossaryEntry['synonyms'] {
    const usable = (terms: readonly string[]): string[] =>
      terms.map(tidyTerm).filter((term) => term && this.#admits(term, place));
    return Object.fromEntries(Object.entries(given).map(([language, terms]) => [language, usable(terms)]));
  }

  #admits(term: string, place: string | undefined): boolean {
    if (!this.#limited) return true;
    const bytes = Buffer.byteLength(term);
    if (bytes > MAX_TERM_BYTES) {
      this.warn(place, `"${term.slice(0, 30)}…" is ignored, since it is longer than 1,024 bytes.`);
      return false;
    }
    this.#bytes += bytes;
    if (this.#bytes <= MAX_TOTAL_BYTES) return true;
    const reason = `its terms pass the limit of 10,485,760 bytes at ${place}. Split it by language.`;
    return this.refuse(undefined, reason, { code: 'file-too-large' });
  }
}

/** No-break spaces inside a term are meant, and stay. Line breaks and runs of spaces are the file's layout. */
export function tidyTerm(term: string): string {
  return term.replace(/[ \p{Cc}\ufffc]+/gu, ' ').trim();
}

/** Gives the line of each offset, for offsets that never decrease. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf('\n', next + 1)) line++;
    return line;
  };
}
