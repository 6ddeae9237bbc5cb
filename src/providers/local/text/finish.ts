import type { AlignedText } from './aligned-text.ts';
import { type Range, UNSPACED } from './range.ts';

const LABEL_WORDS = 4;
const WORD = /[\p{L}\p{M}\p{N}]+/gu;
const FINAL_PUNCTUATION = /(?<![\s.!?:;,…。！？：；，、؟।۔])[\s.!?:;,…。！？：；，、؟।۔]+$/u;
/** The marks that serve for each other in some language. The Greek question mark is a semicolon. */
const ALIKE = ['.。।۔', '!！', '?？؟;', ':：', ';；', ',，、'];
const UNSPACED_LETTERS = new RegExp(UNSPACED, 'gu');

/** A few words with no full stop, as on a button. Models have seen few, and tend to go on after them. */
export function isLabel(sentence: string): boolean {
  return sentence.split(' ').length <= LABEL_WORDS && widthOf(sentence) <= 40 && !/[.!?。！？]$/.test(sentence);
}

export function isInCapitals(sentence: string): boolean {
  return /\p{Lu}{4}/u.test(sentence) && !/[\p{Ll}\p{Lo}]/u.test(sentence);
}

/** One character of Chinese or Japanese says about as much as three letters. */
function widthOf(text: string): number {
  return text.length + 2 * (text.match(UNSPACED_LETTERS)?.length ?? 0);
}

/** Where a translation should have ended, if it repeats itself or runs on. Its length, if that is only likely. */
export function findRunOn(target: AlignedText, sentence: string): number | undefined {
  const words = target.rangesOf(WORD);
  const most = 3 * widthOf(sentence) + 18;
  const sourceWords = sentence.toLowerCase().match(WORD) ?? [];
  const canRepeat = !isLabel(sentence) || new Set(sourceWords).size < sourceWords.length;
  const spellings = canRepeat ? [] : words.map(({ start, end }) => target.text.slice(start, end).toLowerCase());
  // Short words, such as "de" and "nous", may well come again.
  const isLong = (word: string): boolean => word.length > 4 || new Set(spellings).size === 1;
  const repeated = spellings.findIndex((word, at) => isLong(word) && spellings.indexOf(word) < at);
  const count = spellings.filter((word) => word === spellings[repeated]).length;

  if (count > 2 || (count === 2 && words.length === 2))
    return words[spellings.slice(0, repeated).findLastIndex(isLong)]?.end;
  if (target.text.length > most) return words.findLast((word) => word.end <= most)?.end ?? most;
  return count === 2 ? target.text.length : undefined;
}

/** Gives a translation the source's final punctuation, unless it has its own language's form of it. */
export function matchPunctuation(target: AlignedText, sentence: string): void {
  const [wanted = '', found = ''] = [sentence, target.text].map((text) => FINAL_PUNCTUATION.exec(text)?.[0]);
  const [mark, foundMark] = [wanted.trim(), found.trim()];
  if (
    mark === foundMark ||
    ALIKE.some((marks) => mark && foundMark && marks.includes(mark) && marks.includes(foundMark))
  )
    return;
  // Languages differ on which side of a closing quotation mark or bracket the punctuation goes.
  const endsInside = (text: string): boolean => /[.!?…。！？] ?["')»“”」）]+$/u.test(text);
  if ((!mark && endsInside(sentence)) || (!foundMark && endsInside(target.text))) return;
  const inLatin = /^[\x20-\x7E]/.test(target.text.slice(-found.length - 1))
    ? wanted.normalize('NFKC').replace('。', '.')
    : wanted;
  target.replace(
    { start: target.text.length - found.length, end: target.text.length },
    mark.includes('…') ? wanted : inLatin,
  );
  if (!/[!?]/.test(mark) && /^[¡¿]/.test(target.text) && /[!?]/.test(foundMark))
    target.replace({ start: 0, end: 1 }, '');
}

/** Gives a translation the source's capitals: all of them, the first, or none at the start of a label. */
export function matchCapitals(target: AlignedText, sentence: string, language: string): void {
  const change = (range: Range, method: 'toLocaleUpperCase' | 'toLocaleLowerCase'): void =>
    target.replace(range, target.text.slice(range.start, range.end)[method](language));
  if (isInCapitals(sentence)) {
    for (const word of target.rangesOf(WORD).reverse()) change(word, 'toLocaleUpperCase');
    return;
  }
  const first = /^([^\p{L}\p{N}\uFFFC]*)(\p{L})(\p{L}*)/u.exec(target.text);
  if (!first) return;
  const [, before = '', initial = '', rest = ''] = first;
  const range = { start: before.length, end: before.length + initial.length };
  // A name such as "iPhone" keeps its spelling. German gives every noun a capital, and English its days and languages.
  if (/\p{Lu}/u.test(rest)) return;
  if (/^\P{L}*\p{Lu}/u.test(sentence) && !/^\P{L}*[\d\uFFFC]/u.test(sentence)) change(range, 'toLocaleUpperCase');
  else if (isLabel(sentence) && /^\p{Ll}\P{Lu}*$/u.test(sentence) && !/^(de|en|lb)\b/.test(language))
    change(range, 'toLocaleLowerCase');
}
