import { LRUCache } from 'lru-cache';
import { baseLanguage } from '../../core/language.ts';
import { declineAlike, russianKey } from './russian.ts';

/** Works on words without case. */
export interface Stemmer {
  /** Equal for the forms of one word, and perhaps for others too. */
  stem(word: string): string;
  /** Whether two words are forms of one. */
  areForms(a: string, b: string): boolean;
}

// biome-ignore format: a table
const ALGORITHMS: Readonly<Record<string, string>> = {
  ar: 'arabic', ca: 'catalan', cs: 'czech', da: 'danish', de: 'german', en: 'english', es: 'spanish', eu: 'basque',
  fi: 'finnish', fr: 'french', ga: 'irish', hu: 'hungarian', hy: 'armenian', it: 'italian', nb: 'norwegian',
  nl: 'dutch', nn: 'norwegian', no: 'norwegian', pt: 'portuguese', ro: 'romanian', ru: 'russian', sl: 'slovene',
  sv: 'swedish', ta: 'tamil', tr: 'turkish',
};

const STEMMABLE = /^[\p{L}\p{M}]{1,40}$/u;
const ENGLISH_ENDING = /^(?:[ey]?|i?es|s|ied|d|.?(?:ed|ing)s?)$/;

/** Snowball's stemmer for the language, if there is one. */
export async function loadStemmer(language: string | undefined): Promise<Stemmer | undefined> {
  const algorithm = ALGORITHMS[baseLanguage(language ?? '')];
  if (!algorithm) return undefined;
  const snowball = (await import('snowball-stemmers')).newStemmer(algorithm);
  const isEnglish = algorithm === 'english';
  const stems = new LRUCache<string, string>({
    max: 50_000,
    // Snowball makes "ad" of "adding", and leaves "add".
    memoMethod: (word) => (isEnglish ? snowball.stem(word).replace(/(.)\1$/, '$1') : snowball.stem(word) || word),
  });
  const stem = (word: string): string => (word.length > 2 && STEMMABLE.test(word) ? stems.memo(word) : word);
  if (algorithm === 'russian') {
    return {
      stem: (word) => (word.length > 2 && /^[а-яё]+$/.test(word) ? russianKey(word) : word),
      areForms: (a, b) => stem(a) === stem(b) || declineAlike(a, b),
    };
  }
  return { stem, areForms: (a, b) => a === b || (stem(a) === stem(b) && (!isEnglish || differByInflection(a, b))) };
}

/** The English stemmer also joins words that are only related, as "account" and "accountant" are. */
function differByInflection(a: string, b: string): boolean {
  const shared = sharedLength(a, b);
  const endings = [a.slice(shared), b.slice(shared)];
  return endings.every((ending) => ENGLISH_ENDING.test(ending)) && [a, b].some((word) => /(?:s|ed|ing)$/.test(word));
}

export function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
