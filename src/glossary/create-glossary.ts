import { cached } from '../core/collections.ts';
import type { Diagnostic } from '../core/diagnostics.ts';
import { baseLanguage, languageName, sameLanguage } from '../core/language.ts';
import { columnsIn, type Direction, directionOf } from './direction.ts';
import { isLanguageColumn, type Termbase, warningsOf } from './entry.ts';
import type { Glossary, TermMatcher } from './glossary.ts';
import { type Rule, TermFinder } from './match/finder.ts';
import { loadStemmer } from './match/stemmer.ts';
import { MatchCounter } from './match-counter.ts';
import { createMatcher } from './matcher.ts';
import { rulesOf } from './rules.ts';

const MAX_WARNINGS = 20;

export interface GlossaryOptions {
  /** Match in any letter case. A target without capitals of its own then takes the text's. */
  readonly ignoreCase?: boolean;
  /** Match plurals and other forms too. */
  readonly inflect?: boolean;
  /** Let a language model inflect the terms, and verify them by stem. */
  readonly contextual?: boolean;
  /** Say nothing of a language that has no terms, as befits files that were found and not asked for. */
  readonly optional?: boolean;
}

interface Layer {
  readonly termbase: Termbase;
  readonly direction: Direction;
}

interface Compiled {
  readonly rules: readonly Rule[];
  readonly finder: TermFinder;
  readonly warnings: readonly Diagnostic[];
}

/** Where several termbases hold a term, the last wins. Each pair of languages is indexed once, when first used. */
export function createGlossary(given: Termbase | readonly Termbase[], options: GlossaryOptions = {}): Glossary {
  const termbases = [given].flat();
  const { ignoreCase = false, contextual = false } = options;
  const compiled = new Map<string, Promise<Compiled>>();

  return {
    use(targets, warn) {
      const counter = new MatchCounter();
      const said = new Set<string>();
      const tell = (warnings: readonly Diagnostic[]): void => {
        for (const { message, code, hint } of capped(warnings)) {
          if (!said.has(message)) warn(message, { code, ...(hint && { hint }) });
          said.add(message);
        }
      };
      // Termbases often have columns of their own, such as a status. Only a check lists those.
      tell(termbases.flatMap(warningsOf).filter(({ code }) => code !== 'glossary-column-ignored'));

      const matcher = async (source: string | undefined, target: string): Promise<TermMatcher | undefined> => {
        const directions = termbases.map((termbase) => directionOf(termbase, source, target, targets));
        const layers = termbases.flatMap((termbase, at) =>
          directions[at] ? { termbase, direction: directions[at] } : [],
        );
        if (layers.length === 0) {
          if (!options.optional) tell(termbases.map((termbase) => noTerms(termbase, source, target)));
          return undefined;
        }
        tell(layers.flatMap((layer) => regionChoice(layer, target)));
        const key = JSON.stringify([source && baseLanguage(source), directions]);
        const { rules, finder, warnings } = await cached(compiled, key, () => compile(layers, source, options));
        tell(warnings);
        counter.load(rules);
        const stemmer = contextual ? await loadStemmer(target) : undefined;
        return createMatcher({ finder, ignoreCase, counter, verification: { language: target, contextual, stemmer } });
      };
      return { matcher, figures: () => counter.figures() };
    },
  };
}

async function compile(
  layers: readonly Layer[],
  source: string | undefined,
  options: GlossaryOptions,
): Promise<Compiled> {
  const sets = layers.map(({ termbase, direction }) => rulesOf(termbase, direction, source)).reverse();
  const rules: Rule[] = [];
  for (const [at, set] of sets.entries()) {
    const stronger = sets.slice(0, at);
    for (const [key, rule] of set.rules) if (!stronger.some((other) => other.rules.has(key))) rules.push(rule);
  }
  const warnings = sets.flatMap(({ stopwords, conflicts }) => [...stopwords, ...conflicts]);
  const language = source ?? layers.flatMap(({ direction }) => direction.from).find(isLanguageColumn);
  const stemmer = options.inflect ? await loadStemmer(language) : undefined;
  if (options.inflect && !stemmer) warnings.unshift(noStemmer(language));
  const finder = new TermFinder(rules, { language, ignoreCase: options.ignoreCase ?? false, stemmer });
  return { rules, finder, warnings };
}

function capped(warnings: readonly Diagnostic[]): readonly Diagnostic[] {
  if (warnings.length <= MAX_WARNINGS) return warnings;
  const message = `The glossary has ${warnings.length - MAX_WARNINGS} more faults. A check of the glossary lists them all.`;
  return [...warnings.slice(0, MAX_WARNINGS), { code: 'more-warnings', message }];
}

function noStemmer(language: string | undefined): Diagnostic {
  const cause = language ? `there is no stemmer for ${languageName(language)}` : 'the source language is not known';
  return {
    code: 'glossary-not-inflected',
    message: `Terms match only as they are written, since ${cause}.`,
    ...(!language && { hint: { option: 'from', text: 'Give it with {option}.' } }),
  };
}

function noTerms(termbase: Termbase, source: string | undefined, target: string): Diagnostic {
  const languages = columnsIn(termbase).filter(isLanguageColumn);
  const held = languages.length > 0 ? ` Its languages are ${languages.join(', ')}.` : '';
  const message = `${termbase.name} has no terms ${source ? `from ${source} ` : ''}into ${target}.${held}`;
  return { code: 'glossary-no-terms', message };
}

function regionChoice({ termbase, direction }: Layer, target: string): Diagnostic[] {
  const [chosen] = direction.to;
  const rivals = columnsIn(termbase).filter((tag) => isLanguageColumn(tag) && sameLanguage(tag, target));
  if (rivals.length < 2 || chosen === target || chosen === baseLanguage(target)) return [];
  const message = `${termbase.name} has terms in ${rivals.join(' and ')}, and ${chosen} serves ${target}.`;
  return [{ code: 'glossary-ambiguous-language', message, hint: { option: 'to', text: 'Choose with {option}.' } }];
}
