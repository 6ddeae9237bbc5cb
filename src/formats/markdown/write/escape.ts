import { characterReference } from '../../html/text.ts';
import { type OutputPiece, type Passage, Spelling } from '../../kit/markup/passage.ts';
import type { Piece } from '../../kit/markup/pieces.ts';
import { normalLabel } from '../tree.ts';

/** What a passage's file and place make special. */
export interface Syntax {
  readonly source: string;
  readonly mdx: boolean;
  /** The labels of link definitions, as `normalLabel` writes them. */
  readonly labels: ReadonlySet<string>;
}

export type Place = 'paragraph' | 'heading' | 'cell' | 'title';

/** Whether one of these is syntax depends on its neighbours, and on the others in its paragraph. */
const SPECIAL = /[\\`*_[\]<~${]/;
const SPECIAL_IN_CONTEXT = /(?<=(.?))[\\`*_[\]<~${](?=(.?))|\0\d+/gsu;
const CODE = '\0';

/**
 * Escapes each string of a translation. Where its special characters stand just as the source's do, they are written
 * as the source wrote them: they mean the same, and a site's own syntax survives. Otherwise all are made harmless.
 */
export function escapeParts(
  parts: readonly OutputPiece[],
  passage: Passage,
  syntax: Syntax,
  always: string,
): OutputPiece[] {
  const spelling = new Spelling(passage.pieces, syntax.source);
  const flat = flatten(parts);
  const asInSource = standsAsInSource(flat, passage, syntax) ? specialsOf(passage, syntax.source) : undefined;
  const whole = parts.map((part) => (typeof part === 'string' ? part : syntax.source.slice(part.start, part.end)));
  const repeated = ['~', '$'].filter((character) => whole.join('').split(character).length > 2);

  const escapeCharacter = (character: string, at: number, text: string): string => {
    const [before, after] = [text.slice(Math.max(0, at - 1), at), text.slice(at + 1, at + 34)];
    if (SPECIAL.test(character)) {
      const written = asInSource?.next().value;
      if (written && !(written === '<' && /^[A-Za-z]/.test(after))) return written;
    }
    const usual = spelling.escapeOf(character);
    if (usual) return usual;
    if (always.includes(character)) return character === '"' ? '&quot;' : escaped(character);
    if (character === '~' || character === '$') {
      return repeated.includes(character) && !(character === '$' && after[0] === ' ') ? `\\${character}` : character;
    }
    if (character === '{') return syntax.mdx ? '\\{' : /^[\p{L}\d]+\}/u.test(after) ? character : '&#123;';
    if (character === '<') return after[0] === ' ' ? character : '&lt;';
    if (character === '&') return /^#?\w+;/.test(after) ? '&amp;' : character;
    if (character === '_' && /^[\p{L}\d]{2}/u.test(before + after) && before) return character;
    return SPECIAL.test(character) ? `\\${character}` : character;
  };
  return parts.map((part) => (typeof part === 'string' ? part.replace(/[^A-Za-z\d ]/gu, escapeCharacter) : part));
}

/** A backslash where every dialect takes one, and else a character reference. */
export function escaped(character: string): string {
  return /[\\`*_{}[\]()>#+.!|-]/.test(character) ? `\\${character}` : characterReference(character);
}

function flatten(parts: readonly (OutputPiece | Piece)[]): string {
  const flat = parts.map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'text') return part.value;
    return part.kind === 'wrap' ? ' ' : `${CODE}${part.start}${CODE}`;
  });
  return flat.join('');
}

function standsAsInSource(flat: string, { pieces }: Passage, { labels }: Syntax): boolean {
  if (!SPECIAL.test(flat) || flat.includes('](') || contextsIn(flat) !== contextsIn(flatten(pieces))) return false;
  return !Array.from(flat.matchAll(/\[([^[\]]*)\]/g)).some(([, label = '']) => labels.has(normalLabel(label)));
}

function contextsIn(flat: string): string {
  const kindOf = (neighbour = ''): string => neighbour.replace(/[\p{L}\p{N}\p{M}]/u, 'a');
  return Array.from(
    flat.matchAll(SPECIAL_IN_CONTEXT),
    (match) => kindOf(match[1]) + match[0] + kindOf(match[2]),
  ).join();
}

function* specialsOf({ pieces }: Passage, source: string): Generator<string, undefined> {
  for (const piece of pieces) {
    if (piece.kind !== 'text') continue;
    const written = source.slice(piece.start, piece.end);
    for (const character of piece.value) {
      if (SPECIAL.test(character)) yield written === piece.value ? character : written;
    }
  }
}
