import type { Syntaxes } from '../../../core/segment.ts';
import { findPlaceholders, MESSAGE_SYNTAXES } from '../../kit/placeholders.ts';
import { EMBEDDED } from './embedded.ts';
import { isToken, joined, type Piece, type Token } from './sentence.ts';

const EACH_EMBEDDED = new RegExp(EMBEDDED, 'gu');

/** Tells a file's inline markup from a message's text. Placeholders stay in the text, where the engine protects them. */
export function tokenize(text: string): Piece[] {
  if (!text.includes('\uFDD0')) return [text];
  const pieces: Piece[] = [];
  let at = 0;
  for (const { 0: raw, index, groups } of text.matchAll(EACH_EMBEDDED)) {
    pieces.push(text.slice(at, index), { kind: groups?.embeddedKind as Token['kind'], raw });
    at = index + raw.length;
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
