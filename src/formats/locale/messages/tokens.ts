import type { Syntaxes } from '../../../core/segment.ts';
import { findPlaceholders, MESSAGE_SYNTAXES } from '../../kit/placeholders.ts';
import { EMBEDDED } from './embedded.ts';
import { isToken, joined, type Piece, type Token } from './sentence.ts';

/** What the libraries that read locale files add to the placeholders that the engine knows. */
const SYNTAX = [
  /(?<!\w)@(?:\.[a-z]{1,20})?:(?:\([^()\s]{1,200}\)|\{[^{}]{1,200}\}|[\w-]{1,80}(?:\.[\w-]{1,80}){0,20})/u, // @:other.key
  /\{ ?'(?:[^'\\\n]|\\.){1,80}' ?\}/u, // {'@'}
  /\[%[^%\s]{1,300}%\]/u, // [%key:other::key%]
  /%(?:\d{1,2}\$)?#@\w{1,80}@|%arg\b/u, // Apple's substitutions
  /%[a-z][a-z_]{2,40}%(?![a-z(])/u, // %count%
  /(?::[\w:+-]{1,40}:)?(?:``[^`\n]{1,200}``|`(?:[^`'\n]|'(?![\s,.;])){1,200}`_{0,2})/u, // `code`, :role:`target`
  /(?<![^\s("'>]):[a-z][a-z_]{1,40}:?(?![\w`])/u, // :attribute, :smile:
  /(?<![^\s(])\|\w[\w-]{0,40}\|(?![^\s.,:;)])/u, // |version|
];
const LINK = /\[(?<label>[^[\]\n]{1,300})(?<target>\]\((?:[^()\s]|\([^()\s]{0,80}\)){1,500}\))/u;
const TOKEN = new RegExp([EMBEDDED, LINK, ...SYNTAX].map(({ source }) => source).join('|'), 'gu');
const MAY_HOLD_ONE = /[\uFDD0@{[%`:|]/;

/** Tells a message's syntax from its text. What the engine protects by itself stays in the text. */
export function tokenize(text: string): Piece[] {
  if (!MAY_HOLD_ONE.test(text)) return [text];
  const placeholders = findPlaceholders(text);
  const pieces: Piece[] = [];
  let at = 0;
  let next = 0;
  for (const match of text.matchAll(TOKEN)) {
    const { embeddedKind, label, target = '' } = match.groups ?? {};
    while ((placeholders[next]?.end ?? Number.POSITIVE_INFINITY) <= match.index) next++;
    const withinPlaceholder = (placeholders[next]?.start ?? Number.POSITIVE_INFINITY) < match.index;
    if (withinPlaceholder && !embeddedKind) continue;
    pieces.push(text.slice(at, match.index));
    if (label) pieces.push({ kind: 'open', raw: '[' }, ...tokenize(label), { kind: 'close', raw: target });
    else pieces.push({ kind: (embeddedKind as Token['kind'] | undefined) ?? 'word', raw: match[0] });
    at = match.index + match[0].length;
  }
  return joined([...pieces, text.slice(at)]);
}

/** The variables that stand in a sentence, whether as tokens or in its text. */
export function variablesIn(pieces: readonly Piece[], syntaxes: Syntaxes = MESSAGE_SYNTAXES): string[] {
  return pieces.flatMap((piece) => {
    if (isToken(piece)) return piece.kind === 'word' ? [piece.raw] : [];
    return findPlaceholders(piece, syntaxes).flatMap(({ kind, start, end }) =>
      kind === 'word' ? [piece.slice(start, end)] : [],
    );
  });
}

/** Adds to the variables for which `describe` has something to say, making tokens of them. */
export function annotate(
  pieces: readonly Piece[],
  describe: (raw: string) => Partial<Token> | undefined,
  syntaxes: Syntaxes = MESSAGE_SYNTAXES,
): Piece[] {
  return pieces.flatMap((piece): Piece[] => {
    if (isToken(piece)) return [piece.kind === 'word' ? { ...piece, ...describe(piece.raw) } : piece];
    const parts: Piece[] = [];
    let at = 0;
    for (const { kind, start, end } of findPlaceholders(piece, syntaxes)) {
      const raw = piece.slice(start, end);
      const details = kind === 'word' && describe(raw);
      if (!details) continue;
      parts.push(piece.slice(at, start), { kind, raw, ...details });
      at = end;
    }
    return joined([...parts, piece.slice(at)]);
  });
}

/** Changes a text between its placeholders. */
export function outsidePlaceholders(
  text: string,
  change: (stretch: string) => string,
  syntaxes: Syntaxes = MESSAGE_SYNTAXES,
): string {
  let changed = '';
  let at = 0;
  for (const { start, end } of findPlaceholders(text, syntaxes)) {
    changed += change(text.slice(at, start)) + text.slice(start, end);
    at = end;
  }
  return changed + change(text.slice(at));
}
