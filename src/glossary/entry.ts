import type { Diagnostic } from '../core/diagnostics.ts';

/** Stand in `terms` for a language that the file does not name. Neither can be a language tag. */
export const SOURCE = 'source';
export const TARGET = 'target';

/** One concept, in two or more languages. */
export interface GlossaryEntry {
  /** By canonical language tag, or by `source` and `target`. A term that is its own translation is kept as it is. */
  readonly terms: Readonly<Record<string, string>>;
  /** Other words for the concept, by language. They are matched, and never written. */
  readonly synonyms?: Readonly<Record<string, readonly string[]>>;
  /** The part of speech. */
  readonly pos?: string;
  /** A note for people. It is never sent to a provider. */
  readonly description?: string;
  /** Where its file holds it, such as `line 12`. */
  readonly place?: string;
}

/** The entries of one file or one stored glossary. */
export interface Termbase {
  /** What messages call it. */
  readonly name: string;
  /** Where two translate a term differently, the first is used. */
  readonly entries: readonly GlossaryEntry[];
  /** The language that it says it translates from, which serves when a text's own is unknown. */
  readonly source?: string;
  /** It translates from `source` only. */
  readonly oneWay?: boolean;
  /** What was left out when it was read, and why. */
  readonly warnings?: readonly (Diagnostic | string)[];
  /** The languages that its header declares, which may have no terms yet. */
  readonly languages?: readonly string[];
}

export function warningsOf({ warnings = [] }: Termbase): Diagnostic[] {
  return warnings.map((warning) =>
    typeof warning === 'string' ? { code: 'glossary-entry-ignored', message: warning } : warning,
  );
}

/** The keys of the entries' terms, in order of first use. */
export function columnsOf(entries: readonly GlossaryEntry[]): string[] {
  const columns = new Set<string>();
  for (const { terms } of entries) for (const column in terms) columns.add(column);
  return [...columns];
}

export function isLanguageColumn(column: string): boolean {
  return column !== SOURCE && column !== TARGET;
}

export function messageAt(name: string, place: string | undefined, message: string): string {
  return `${name}${place ? `, ${place}` : ''}: ${message}`;
}
