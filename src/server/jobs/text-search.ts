// How a reviewer's words are found in a text. The page marks glossary terms by the same rule.
import { UNSPACED } from '../../glossary/match/tokens.ts';

/** Accents, the optional vowels of Hebrew and Arabic, and characters that do not show. */
const IGNORED = /\p{Cf}|[\u0300-\u036f]|[\u0591-\u05bd]|[\u05c1\u05c2]|[\u064b-\u065f]/gu;
const PLAIN = /^[!-~]+(?: [!-~]+)*$/;
const LETTER = String.raw`(?!${UNSPACED}|\p{sc=Hangul})[\p{L}\p{M}\p{N}]`;
const STARTS_WITH_LETTER = new RegExp(`^${LETTER}`, 'u');
const ENDS_WITH_LETTER = new RegExp(`${LETTER}$`, 'u');

/** A text as a search compares it: without case and accents, and with one kind of space and apostrophe. */
export function searchForm(text: string): string {
  if (PLAIN.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').replace(IGNORED, '').toLowerCase();
  return bare.replace(/\s+/g, ' ').replaceAll('’', "'").replaceAll('ς', 'σ').replaceAll('ß', 'ss');
}

/** The source of a Unicode pattern that matches the text itself. */
export function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The same, but not inside a longer word. Scripts that are written without spaces match anywhere. */
export function wholeWordPattern(text: string): string {
  const before = STARTS_WITH_LETTER.test(text) ? `(?<!${LETTER})` : '';
  return `${before}${literalPattern(text)}${ENDS_WITH_LETTER.test(text) ? `(?!${LETTER})` : ''}`;
}
