import type { Syntaxes } from '../../../core/segment.ts';
import { findPlaceholders } from '../../kit/placeholders.ts';
import { EMBEDDED } from './embedded.ts';

/** The letter of a label that the keyboard reaches it by, as in `E&xit`, `&&File`, `_Open` or `~Save`. */
export interface AccessKey {
  readonly mark: string;
  readonly letter: string;
  /** The label without the mark. */
  readonly label: string;
  /** Which of the label's words has the letter, and where in it. */
  readonly word: number;
  readonly offset: number;
  /** The mark can be nothing else, whatever the rest of its file is like. */
  readonly isSure: boolean;
}

const LONGEST_LABEL = 120;
const SHORT_LABEL_WORDS = 6;
const WORD = /\p{L}[\p{L}\p{M}]*/gu;
const MARKED_WORD =
  /(?<![^\s(/"'“-])(?<before>[\p{L}\p{M}]*)(?<mark>&&?|[_~])(?<after>\p{L}+)(?![\p{L}\p{N}_=;~&/]|\.\w)/gu;
/** Chinese, Japanese and Korean put the key in brackets after the words. */
const KEY_IN_BRACKETS = / ?\((?<mark>&&?|[_~])(?<letter>[A-Za-z\d])\)/;
const HAS_NO_KEYS = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}]/u;
const CLOSING_PUNCTUATION = /(?:\.{3}|[…:：?？\s])*$/;
const EACH_EMBEDDED = new RegExp(EMBEDDED, 'gu');

export function findAccessKey(message: string, syntaxes?: Syntaxes): AccessKey | undefined {
  if (message.length > LONGEST_LABEL || !/[&_~]/.test(message)) return undefined;
  const words = wordsAlone(message, syntaxes);
  const bracketed = KEY_IN_BRACKETS.exec(words);
  if (bracketed) {
    const { mark = '', letter = '' } = bracketed.groups ?? {};
    return { mark, letter, label: message.replace(KEY_IN_BRACKETS, ''), word: 0, offset: 0, isSure: true };
  }

  const [match, second] = words.matchAll(MARKED_WORD);
  const { before = '', mark = '', after = '' } = match?.groups ?? {};
  // "R&D", "Terms&Conditions", "user_name" and "&nbsp" are no labels.
  const isOther = before ? /^\p{Lu}/u.test(after) || (mark === '_' && /^\p{Ll}/u.test(before)) : after === 'nbsp';
  if (!match || second || isOther) return undefined;
  const at = match.index + before.length;
  const looksLikeOne = before
    ? /^\p{Lu}/u.test(before) && Math.min(before.length, after.length) < (mark[0] === '&' ? 4 : 2)
    : /^\p{Lu}/u.test(after) || (mark[0] === '&' && /^\p{Lu}/u.test(words));
  return {
    mark,
    letter: after.charAt(0),
    label: message.slice(0, at) + message.slice(at + mark.length),
    word: words.slice(0, match.index).match(WORD)?.length ?? 0,
    offset: before.length,
    isSure: looksLikeOne && words.split(/ +/).length <= SHORT_LABEL_WORDS,
  };
}

/**
 * Marks the source's letter in a translation. If that lacks it, the letter in the same place serves, since the author
 * passed over the first letters where other labels of the menu had taken them.
 */
export function withAccessKey(translation: string, key: AccessKey, syntaxes?: Syntaxes): string {
  const { mark, letter } = key;
  const text = mark === '&' ? withAmpersandsDoubled(translation, syntaxes) : translation;
  const prose = wordsAlone(text, syntaxes);
  const words = [...prose.matchAll(WORD)];
  const letters = words.flatMap(({ 0: word, index }) =>
    Array.from(word.matchAll(/\p{L}/gu), (one) => index + one.index),
  );
  const isKey = (at: number): boolean => text.charAt(at).toLowerCase() === letter.toLowerCase();
  const { 0: word = '', index: start } = words[key.word] ?? words[0] ?? {};
  if (start === undefined || HAS_NO_KEYS.test(prose)) {
    return text.replace(CLOSING_PUNCTUATION, (closing) => `(${mark}${letter.toUpperCase()})${closing}`);
  }
  const samePlace = letters.find((at) => at === start + key.offset && key.offset < word.length) ?? start;
  const at = [samePlace, ...words.map(({ index }) => index), ...letters].find(isKey) ?? samePlace;
  return text.slice(0, at) + mark + text.slice(at);
}

/** A lone `&` in a label would mark a second key. */
function withAmpersandsDoubled(text: string, syntaxes: Syntaxes | undefined): string {
  const prose = wordsAlone(text, syntaxes);
  return text.replace(/&+/g, (run, at: number) => (run === '&' && prose[at] === '&' ? '&&' : run));
}

/** The message with spaces in place of its placeholders and markup. Offsets do not change. */
function wordsAlone(message: string, syntaxes: Syntaxes | undefined): string {
  let words = message.replace(EACH_EMBEDDED, (markup) => ' '.repeat(markup.length));
  for (const { start, end } of findPlaceholders(words, syntaxes)) {
    words = words.slice(0, start) + ' '.repeat(end - start) + words.slice(end);
  }
  return words;
}
