import type { Author } from '../lock/record.ts';

/** The end of what the pseudo provider writes: its padding or its right-to-left override, or a short accented word. */
const PSEUDO_TEXT = /(?: ·+|\u202c)\\?\]|\[(?=[^\]]{0,3}[ĜĤĴĶĻŔŤŴƒĝĥĵķļŕŵ])\p{L}{1,4}\\?\]/u;
const PSEUDO_LOCALE = /^qps-|-X[AB]$/i;
const MOST_WORDS_IN_NAME = 3;

/** Who made a text that the lock file knows nothing of. */
export function guessAuthor(text: string): Author {
  return PSEUDO_TEXT.test(text) ? 'pseudo' : 'person';
}

/** Whether a text by this author is no translation at all. Only a pseudo-locale is meant to hold pseudo text. */
export function isPlaceholding(author: Author, language: string): boolean {
  return author === 'untranslated' || (author === 'pseudo' && !PSEUDO_LOCALE.test(language));
}

/** Whether it reads as a name, such as "Plex" or "Google Drive", which a translator may well leave as it is. */
export function looksLikeName(text: string): boolean {
  const words = text.trim().split(/\s+/);
  return (
    words.length <= MOST_WORDS_IN_NAME &&
    !/[.!?…]$/.test(text) &&
    (words.length === 1 || words.every((word) => /\p{Lu}|^\P{L}*$/u.test(word)))
  );
}
