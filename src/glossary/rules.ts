import type { Diagnostic } from '../core/diagnostics.ts';
import type { Direction } from './direction.ts';
import { type GlossaryEntry, isLanguageColumn, messageAt, type Termbase } from './entry.ts';
import type { Rule } from './match/finder.ts';
import { isStopword } from './match/stopwords.ts';
import { spelling } from './match/tokens.ts';

export interface EntryRule extends Rule {
  readonly entry: GlossaryEntry;
}

export interface RuleSet {
  /** By the spelling of their source. */
  readonly rules: ReadonlyMap<string, EntryRule>;
  readonly stopwords: readonly Diagnostic[];
  readonly conflicts: readonly Diagnostic[];
}

/** Reads a termbase in one direction. Of entries that conflict, the first wins. */
export function rulesOf({ name, entries }: Termbase, { from, to }: Direction, source: string | undefined): RuleSet {
  const language = source ?? from.find(isLanguageColumn);
  const rules = new Map<string, EntryRule>();
  const stopwords = new Set<string>();
  const conflicts: Diagnostic[] = [];

  for (const column of to) {
    // A region's own term overrides its language's, which is no conflict.
    const settled = new Set(rules.keys());
    for (const entry of entries) {
      const target = entry.terms[column];
      if (!target) continue;
      for (const term of sourcesOf(entry, from)) {
        const key = spelling(term);
        const rival = rules.get(key);
        if (isStopword(key, language)) {
          stopwords.add(messageAt(name, entry.place, `"${term}" is ignored, since it is only a stopword.`));
        } else if (!rival) {
          rules.set(key, { source: term, target, entry });
        } else if (!settled.has(key) && spelling(rival.target) !== spelling(target)) {
          const other = `"${rival.target}" ${rival.entry.place ? `at ${rival.entry.place}` : 'in an earlier entry'}`;
          const reason = `"${term}" is "${target}" here, but ${other}, which is used. Remove one of them.`;
          conflicts.push({ code: 'glossary-conflict', message: messageAt(name, entry.place, reason) });
        }
      }
    }
  }
  return {
    rules,
    stopwords: Array.from(stopwords, (message) => ({ code: 'glossary-entry-ignored', message })),
    conflicts,
  };
}

function sourcesOf({ terms, synonyms }: GlossaryEntry, columns: readonly string[]): string[] {
  const sources: string[] = [];
  for (const column of columns) if (terms[column]) sources.push(terms[column], ...(synonyms?.[column] ?? []));
  return sources;
}
