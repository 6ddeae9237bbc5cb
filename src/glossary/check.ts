import { sum } from '../core/collections.ts';
import type { Diagnostic } from '../core/diagnostics.ts';
import { closestLanguage, sameLanguage } from '../core/language.ts';
import { columnsIn } from './direction.ts';
import { isLanguageColumn, SOURCE, type Termbase, warningsOf } from './entry.ts';
import { rulesOf } from './rules.ts';

export interface GlossaryCheck {
  readonly file: string;
  readonly entries: number;
  /** Of all terms, in UTF-8. */
  readonly bytes: number;
  /** The terms that are in force in each direction that was checked. */
  readonly directions: readonly { readonly from: string; readonly to: string; readonly terms: number }[];
  /** What is ignored, and why. */
  readonly warnings: readonly Diagnostic[];
  readonly conflicts: readonly Diagnostic[];
}

/** Reads a termbase from one language, by default its first, into each of its others or those of `targets`. */
export function checkTermbase(termbase: Termbase, source?: string, targets?: readonly string[]): GlossaryCheck {
  const columns = columnsIn(termbase);
  const wanted = source ?? termbase.source;
  const named = wanted && closestLanguage(wanted, columns.filter(isLanguageColumn));
  const from = columns.includes(SOURCE) ? SOURCE : named || source || columns[0] || SOURCE;
  const isWanted = (to: string): boolean =>
    to !== from && (!targets || !isLanguageColumn(to) || targets.some((target) => sameLanguage(target, to)));
  const sets = columns.filter(isWanted).map((to) => ({ to, ...rulesOf(termbase, { from: [from], to: [to] }, source) }));
  return {
    file: termbase.name,
    entries: termbase.entries.length,
    bytes: sum(termbase.entries, ({ terms }) => sum(Object.values(terms), (term) => Buffer.byteLength(term))),
    directions: sets.map(({ to, rules }) => ({ from, to, terms: rules.size })),
    warnings: distinct([...warningsOf(termbase), ...sets.flatMap(({ stopwords }) => stopwords)]),
    conflicts: distinct(sets.flatMap(({ conflicts }) => conflicts)),
  };
}

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [diagnostic.message, diagnostic])).values()];
}
