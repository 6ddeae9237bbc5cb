import { isKnownLanguage } from '../../../core/language.ts';
import { isCategory } from '../messages/plurals.ts';
import { isScalar, type Node } from '../tree/tree.ts';

/**
 * What a file does besides holding values.
 * - `data`: nothing.
 * - `constants`: it gives its values names, as any part of a program may.
 * - `logic`: it has functions, classes or calls of its own.
 */
export type Nature = 'data' | 'constants' | 'logic';

const LOCALE_WORD = /^(?:_?locales?|langs?|languages?|i18n|l10n|intl|nls|translations?|messages|strings)$/i;
const LANGUAGE_TAG = /^[a-z]{2}(?:[-_](?:[A-Za-z]{2}|[A-Z][a-z]{3}|\d{3}))?$|^english$/;
const TOOLING = /\.(?:test|spec|stories|config|conf|min|d)\.\w+$/i;
/** How many folders above a file say something about it. */
const TELLING_FOLDERS = 3;

/** Settings have prose under these keys too. */
const METADATA_KEY = /^(?:name|title|description|summary|comment|authors?|copyright|licen[cs]e|company|keywords)$/i;
const SENTENCE = /\p{L}{2}[,.:;!?]? +[\p{L}{%:$]|[}\uFDD1] \p{L}{2}/u;
const LABEL = /^\p{Lu}\p{Ll}+[.:!?…]*$|[\p{Lo}\p{scx=Cyrillic}\p{scx=Greek}]{2}/u;
/** Commands, queries, class lists and selectors have spaces too. */
const TECHNICAL = /(?:^|\s)--?[a-z]|&&|^(?:SELECT|INSERT|UPDATE|DELETE|CREATE) [A-Z*]|^(?=.*[-/=_])[a-z\d\s.:/=_-]+$/;

/** The share of a file's values that must be words for people, with and without a path that suggests it. */
const SUGGESTED_SHARE = 0.4;
const UNSUGGESTED_SHARE = 0.7;
const FEWEST_UNSUGGESTED = 3;

/** How many of two signs a path has: a name such as `locales`, and a language. */
export function pathSigns(path: string): number {
  const names = path
    .replace(/\.\w+$/, '')
    .split(/[\\/]/)
    .slice(-TELLING_FOLDERS - 1)
    .flatMap((name) => [name, ...name.split(/\.|--|_(?![A-Z]{2}\b)/)]);
  const isLanguage = (name: string): boolean =>
    LANGUAGE_TAG.test(name) && (name === 'english' || isKnownLanguage(name));
  return Number(names.some((name) => LOCALE_WORD.test(name))) + Number(names.some(isLanguage));
}

export function isTooling(path: string): boolean {
  return TOOLING.test(path);
}

/** Whether a file is a locale file, and not source code or settings. The less its path says, the more its values must. */
export function holdsMessages(root: Node, nature: Nature, signs: number): boolean {
  if (signs === 0 && nature !== 'data') return false;
  let [values, wordings, sentences] = [0, 0, 0];
  const count = (node: Node, key: string): void => {
    if (node.kind === 'list') for (const item of node.items) count(item, key);
    else if (node.kind === 'mapping') for (const member of node.members) count(member.value, member.key);
    if (!isScalar(node)) return;
    values++;
    // A list of the languages' names lies beside the locale files.
    if (node.kind !== 'string' || (signs < 2 && METADATA_KEY.test(key)) || (key !== 'no' && isTag(key))) return;
    const start = node.text.slice(0, 200);
    const isSentence = isCategory(key) || (SENTENCE.test(start) && !TECHNICAL.test(start));
    if (isSentence) sentences++;
    if (isSentence || LABEL.test(start)) wordings++;
  };
  count(root, '');
  if (signs === 2) return wordings > 0;
  if (signs === 1 && nature !== 'logic') return wordings > 0 && wordings >= values * SUGGESTED_SHARE;
  return wordings >= Math.max(FEWEST_UNSUGGESTED, values * UNSUGGESTED_SHARE) && sentences > 1;
}

function isTag(key: string): boolean {
  return LANGUAGE_TAG.test(key) && isKnownLanguage(key);
}
