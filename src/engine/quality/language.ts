import { cached } from '../../core/collections.ts';
import type { Diagnostic } from '../../core/diagnostics.ts';
import { baseLanguage, languageName, scriptOf } from '../../core/language.ts';
import { hasWords } from '../../core/segment.ts';

const SAMPLE_LENGTH = 400;
const SCRIPT_SAMPLE_LENGTH = 80;
const LEAST_FOREIGN_LETTERS = 12;
const LEAST_FOREIGN_WORDS = 4;

/** Scripts whose code is not a Unicode property's value. */
const SCRIPTS: Readonly<Record<string, readonly string[]>> = {
  Hans: ['Hani'],
  Hant: ['Hani'],
  Jpan: ['Hani', 'Hira', 'Kana'],
  Kore: ['Hang', 'Hani'],
};

/** Words that almost no sentence of the language does without. A detector would cost more than the whole job. */
const COMMON_WORDS = Object.entries({
  de: 'der die das und ist nicht ein eine zu mit von den dem sie auf für sich wird werden in im an am es',
  en: 'the and of to is are that with for this you was have not from it be in a on an as',
  es: 'el la los las de del que y en un una es por para con no se su al a lo',
  fr: 'le la les de des du et est un une que qui dans pour pas vous sur avec au en à a se',
  it: 'il lo la gli le di del della che e è un una per non con sono nel in a i si al',
  nl: 'de het een en van is niet dat op met voor zijn te je wordt in die aan',
  pl: 'i w na nie się z do że jest to jak dla od przez są a o',
  pt: 'o a os as de do da que e em um uma é para com não se por no na dos',
}).map(([language, words]) => ({ language, words: new Set(words.split(' ')) }));

const ANY_COMMON_WORD = new Set(COMMON_WORDS.flatMap(({ words }) => [...words]));

/** What an answer in one language is held against. */
interface Expectation {
  readonly foreignLetters: RegExp | null;
  readonly ownWords: ReadonlySet<string> | undefined;
}

const foreignLetters = new Map<string, RegExp | null>();
const expectations = new Map<string, Expectation>();

/** Whether the answer is in another script or, for the commonest languages, in another language than was asked for. */
export function checkLanguage(source: string, answer: string, target: string): Diagnostic | undefined {
  const { foreignLetters: foreign, ownWords } = cached(expectations, target, () => expect(target));
  const sample = answer.slice(0, SAMPLE_LENGTH);
  // Most answers are cleared by their first words.
  const isSuspect =
    foreign && answer.length >= LEAST_FOREIGN_LETTERS && answer.slice(0, SCRIPT_SAMPLE_LENGTH).search(foreign) >= 0;
  if (isSuspect && isMostlyForeign(source, sample, foreign)) {
    return { code: 'wrong-script', message: `The translation is not in the script of ${languageName(target)}.` };
  }
  const other = ownWords && otherLanguage(sample, ownWords);
  if (!other) return undefined;
  return {
    code: 'wrong-language',
    message: `The translation reads as ${languageName(other)}, and not as ${languageName(target)}.`,
  };
}

function expect(target: string): Expectation {
  const script = scriptOf(target) ?? '';
  return {
    foreignLetters: cached(foreignLetters, script, () => lettersForeignTo(script)),
    ownWords: COMMON_WORDS.find(({ language }) => language === baseLanguage(target))?.words,
  };
}

function lettersForeignTo(script: string): RegExp | null {
  const own = (SCRIPTS[script] ?? [script]).map((name) => `\\p{scx=${name}}`).join('');
  try {
    return new RegExp(`[^\\P{L}${own}]+`, 'gu');
  } catch {
    return null;
  }
}

/** Names and terms that were carried over from the source do not count, unless there is nothing else. */
function isMostlyForeign(source: string, sample: string, foreign: RegExp): boolean {
  const rest = sample.replace(foreign, '');
  if (sample.length - rest.length < LEAST_FOREIGN_LETTERS) return false;
  if (!hasWords([rest])) return true;
  const invented = (sample.match(foreign) ?? []).filter((run) => !source.includes(run)).join('');
  return invented.length > sample.replace(/\P{L}+/gu, '').length * 0.6;
}

function otherLanguage(sample: string, ownWords: ReadonlySet<string>): string | undefined {
  const all = sample.toLowerCase().split(' ');
  if (all.length < LEAST_FOREIGN_WORDS) return undefined;
  const words = [...new Set(all.filter((word) => ANY_COMMON_WORD.has(word)))];
  if (words.length < LEAST_FOREIGN_WORDS) return undefined;
  const ownCount = words.filter((word) => ownWords.has(word)).length;
  const [best] = COMMON_WORDS.map(({ language, words: common }) => ({
    language,
    count: words.filter((word) => common.has(word) && !ownWords.has(word)).length,
  })).sort((a, b) => b.count - a.count);
  return best && best.count >= LEAST_FOREIGN_WORDS && best.count > ownCount ? best.language : undefined;
}
