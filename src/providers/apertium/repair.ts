import type { GlossedContent } from '../../core/segment.ts';
import type { Token } from './token.ts';

const OBJECT = '\uFFFC';
const SIGN = /[^\p{L}\p{M}\p{N}\s'’\uFFFC]/gu;

/** Undoes what Apertium does to spaces, capitals and soft hyphens. */
export function repair(tokens: readonly Token[], content: GlossedContent): Token[] {
  const source = content.map(sourceText).join('');
  const repaired = removeAddedSpaces(tokens, source);
  restoreCapital(repaired, source);
  if (source.includes('\u00AD')) restoreSoftHyphens(repaired, source);
  return repaired;
}

function sourceText(inline: GlossedContent[number]): string {
  if (typeof inline === 'string') return inline;
  if (inline.kind === 'term') return /^\p{Lu}/u.test(inline.source) ? 'X' : 'x';
  if (inline.kind === 'word') return OBJECT;
  return inline.kind === 'break' ? ' ' : '';
}

function isSpace(token: Token | undefined): boolean {
  return token !== undefined && !token.slot && token.text.trim() === '';
}

interface Joins {
  readonly joinsLeft?: boolean;
  readonly joinsRight?: boolean;
}

/** A dropped word leaves its space behind: doubled, at an edge, or beside a sign that had none in the source. */
function removeAddedSpaces(tokens: readonly Token[], source: string): Token[] {
  const signs = matchSigns(tokens, source);
  const kept: Token[] = [];
  let wantsSpace = false;
  let spaceAllowed = false;
  for (const token of tokens) {
    if (isSpace(token)) {
      wantsSpace = true;
      continue;
    }
    const joins = token.slot ?? signs.get(token);
    if (wantsSpace && spaceAllowed && !joins?.joinsLeft) kept.push({ text: ' ', spans: [] });
    const invisible = token.slot?.staysPut && token.text === '';
    spaceAllowed = invisible ? spaceAllowed && !wantsSpace : !joins?.joinsRight;
    wantsSpace = false;
    kept.push(token);
  }
  return kept;
}

/** How each sign of the reply was spaced in the source. Signs keep their order, so the nth comma is the nth comma. */
function matchSigns(tokens: readonly Token[], source: string): Map<Token, Joins> {
  const bySign = new Map<string, { joins: Joins[]; tokens: Token[] }>();
  for (const { 0: sign, index } of source.matchAll(SIGN)) {
    const occurrences = bySign.get(sign) ?? { joins: [], tokens: [] };
    bySign.set(sign, occurrences);
    occurrences.joins.push({
      joinsLeft: /\S/.test(source.charAt(index - 1)),
      joinsRight: /\S/.test(source.charAt(index + sign.length)),
    });
  }
  for (const token of tokens) if (!token.slot) bySign.get(token.text)?.tokens.push(token);

  const matches = new Map<Token, Joins>();
  for (const { joins, tokens: found } of bySign.values()) {
    if (joins.length !== found.length) continue;
    for (const [index, token] of found.entries()) matches.set(token, joins[index] ?? {});
  }
  return matches;
}

/** Apertium gives a capital to the first word that it knows, whatever the source had and whatever stands before it. */
function restoreCapital(tokens: readonly Token[], source: string): void {
  const initial = /\p{L}/u.exec(source)?.[0] ?? '';
  const first = tokens.find((token) => (token.slot?.term || !token.slot) && /\p{L}/u.test(token.text));
  if (!first) return;
  if (initial !== initial.toLowerCase()) {
    const isName = first.slot?.term?.source === first.text || /\p{Lu}/u.test(first.text);
    if (!isName) first.text = first.text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
    return;
  }
  const known = tokens.find((token) => !token.slot && /\p{L}/u.test(token.text) && !hasWord(source, token.text));
  if (known && /^\p{Lu}\p{Ll}*$/u.test(known.text) && (known === first || !/\p{Lu}/u.test(source))) {
    known.text = known.text.toLowerCase();
  }
}

function hasWord(text: string, word: string): boolean {
  return text.includes(word) && text.split(/[^\p{L}\p{M}\p{N}]+/u).includes(word);
}

/** They tell where one word may be broken, so they return only to a word that was left as it was. */
function restoreSoftHyphens(tokens: readonly Token[], source: string): void {
  const words = source
    .split(/[^\p{L}\p{M}\p{N}\u00AD]+/u)
    .filter((word) => /^[^\u00AD].*\u00AD.*[^\u00AD]$/u.test(word));
  const hyphenated = new Map(words.map((word) => [word.replaceAll('\u00AD', ''), word]));
  for (const token of tokens) if (!token.slot) token.text = hyphenated.get(token.text) ?? token.text;
}
