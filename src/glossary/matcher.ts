import type { Term } from '../core/segment.ts';
import { withoutAddresses } from '../formats/kit/addresses.ts';
import type { TermMatcher } from './glossary.ts';
import { carryCapitals } from './match/capitals.ts';
import type { Match, Rule, TermFinder } from './match/finder.ts';
import { searchableText, spliceTerms } from './match/splice-terms.ts';
import { missingTerms, type Verification } from './match/verify.ts';
import type { MatchCounter } from './match-counter.ts';

const SENTENCE_START = /(?<=(?:^|[.!?]\s)[\s"'“‘«(¿¡]{0,4})/y;

export interface MatcherOptions {
  readonly finder: TermFinder;
  readonly ignoreCase: boolean;
  readonly verification: Verification;
  readonly counter: MatchCounter;
}

export function createMatcher({ finder, ignoreCase, verification, counter }: MatcherOptions): TermMatcher {
  const termOf = (text: string, { start, end, rule, inflected }: Match): Term => {
    const found = text.slice(start, end).replace(/\s+/g, ' ');
    if (inflected && rule.source === rule.target) return { kind: 'term', source: found, target: found };
    if (!ignoreCase) return { kind: 'term', source: found, target: rule.target };
    SENTENCE_START.lastIndex = start;
    const occurrence = { found, opensSentence: SENTENCE_START.test(text) };
    return { kind: 'term', source: found, target: carryCapitals(rule, occurrence, verification.language) };
  };

  return {
    contextual: verification.contextual,
    mark(content) {
      const text = searchableText(content);
      const matches = finder.find(text, counter.nearMiss);
      if (matches.length === 0) return content;
      for (const { rule } of matches) counter.match(rule);
      return spliceTerms(
        content,
        matches.map((match) => ({
          start: match.start,
          end: match.end,
          term: described(termOf(text, match), match.rule),
        })),
      );
    },
    missing: (terms, translation) => (terms.length === 0 ? [] : missingTerms(terms, translation, verification)),
  };
}

function described(term: Term, { entry }: Rule): Term {
  if (!entry?.description && !entry?.pos) return term;
  return { ...term, description: entry.description && withoutAddresses(entry.description), partOfSpeech: entry.pos };
}
