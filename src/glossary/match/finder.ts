import { isAllCapitals } from './capitals.ts';
import { SequenceIndex } from './sequence-index.ts';
import { type Stemmer, sharedLength } from './stemmer.ts';
import { isStopword } from './stopwords.ts';
import { caseless, spelling, type Token, tokenize } from './tokens.ts';
import { isWholeWords } from './word-edges.ts';

/** An entry, read in one direction. */
export interface Rule {
  readonly source: string;
  readonly target: string;
  /** What the glossary says of the term. */
  readonly entry?: { readonly description?: string; readonly pos?: string };
}

export interface Match {
  readonly start: number;
  readonly end: number;
  readonly rule: Rule;
  /** The text holds another form of the term. */
  readonly inflected: boolean;
}

export interface FinderOptions {
  readonly language: string | undefined;
  readonly ignoreCase: boolean;
  /** Given one, other forms of a term match too. */
  readonly stemmer: Stemmer | undefined;
}

/** How a text differs from a term that it spells. Where several entries fit, the earliest of these wins. */
const LIKENESSES = ['same', 'case', 'form', 'form and case'] as const;
type Likeness = (typeof LIKENESSES)[number];

/** Finds terms in plain text in one pass: the leftmost, and there the longest. */
export class TermFinder {
  readonly #options: FinderOptions;
  readonly #index: SequenceIndex<Rule>;

  constructor(rules: readonly Rule[], options: FinderOptions) {
    this.#options = options;
    this.#index = new SequenceIndex(rules, ({ source }) => this.#keys(tokenize(source)));
  }

  /** `onNearMiss` hears of each term that only its case kept from matching. */
  find(text: string, onNearMiss: (rule: Rule, found: string) => void): Match[] {
    const tokens = tokenize(text);
    const keys = this.#keys(tokens);
    const matches: Match[] = [];
    for (let at = 0; at < tokens.length; at++) {
      if (tokens[at]?.key === ' ') continue;
      for (const candidates of this.#index.at(keys, at)) {
        const { start } = tokens[at] as Token;
        const { end } = tokens[candidates.end - 1] as Token;
        const match = this.#confirm(text, start, end, candidates.values, onNearMiss);
        if (!match) continue;
        matches.push(match);
        at = candidates.end - 1;
        break;
      }
    }
    return matches;
  }

  #confirm(
    text: string,
    start: number,
    end: number,
    rules: readonly Rule[],
    onNearMiss: (rule: Rule, found: string) => void,
  ): Match | undefined {
    if (!isWholeWords(text, start, end)) return undefined;
    const { ignoreCase, language } = this.#options;
    const found = spelling(text.slice(start, end));
    // Even where case is ignored, an entry for "IT" is not one for "it".
    if (isStopword(found, language)) return undefined;
    const likenesses = rules.map(({ source }) => this.#compare(found, spelling(source)));
    let nearMiss: Rule | undefined;
    for (const likeness of LIKENESSES) {
      const rule = rules[likenesses.indexOf(likeness)];
      if (!rule) continue;
      if (ignoreCase || !likeness.endsWith('case')) return { start, end, rule, inflected: likeness.startsWith('form') };
      nearMiss ??= rule;
    }
    if (nearMiss) onNearMiss(nearMiss, found);
    return undefined;
  }

  #compare(found: string, term: string): Likeness | undefined {
    if (found === term) return 'same';
    if (caseless(found) === caseless(term)) return 'case';
    const { stemmer } = this.#options;
    const [words, termWords] = [wordsOf(found), wordsOf(term)];
    if (!stemmer || words.length !== termWords.length) return undefined;
    let likeness: Likeness = 'form';
    for (const [at, word] of words.entries()) {
      const termWord = termWords[at] as string;
      const [key, termKey] = [caseless(word), caseless(termWord)];
      // An acronym has no forms but its plural: "AIDS" is not "aid".
      if (isAllCapitals(termWord) && key !== termKey && word !== `${termWord}s`) return undefined;
      if (!stemmer.areForms(key, termKey)) return undefined;
      const shared = Math.min(sharedLength(key, termKey), word.length, termWord.length);
      if (sharedLength(word, termWord) < shared) likeness = 'form and case';
    }
    return likeness;
  }

  #keys(tokens: readonly Token[]): string[] {
    const { stemmer } = this.#options;
    return tokens.map(({ key }, at) => (stemmer ? (isHyphenInside(tokens, at) ? ' ' : stemmer.stem(key)) : key));
  }
}

/** Between words a hyphen counts as a space, so that "use-case" is a form of "use case". */
function isHyphenInside(tokens: readonly Token[], at: number): boolean {
  return tokens[at]?.key === '-' && [at - 1, at + 1].every((side) => /^\p{L}/u.test(tokens[side]?.key ?? ''));
}

function wordsOf(text: string): string[] {
  return tokenize(text).map(({ start, end }, at, tokens) =>
    isHyphenInside(tokens, at) ? ' ' : text.slice(start, end),
  );
}
