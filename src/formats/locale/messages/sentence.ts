import { cached } from '../../../core/collections.ts';
import { ContentBuilder } from '../../../core/content-builder.ts';
import { type Code, type Content, compact, hasWords, isCode, type Segment } from '../../../core/segment.ts';
import { digitValue } from '../../../core/text.ts';
import type { Translation } from '../../format.ts';
import { MESSAGE_SYNTAXES } from '../../kit/placeholders.ts';
import { nameOfToken } from './token-names.ts';

/** A stretch of a message's own syntax. */
export interface Token {
  readonly kind: Code['kind'];
  readonly raw: string;
  /** The variable that it shows, if that variable chooses a plural form. */
  readonly counts?: string;
  /** Its place among the arguments that are told apart only by their order, from one. */
  readonly position?: number;
}

export type Piece = string | Token;

/** What every segment of one message has in common. */
export type Label = Pick<Segment, 'id' | 'note' | 'key' | 'syntaxes' | 'maxLength' | 'examples'>;

/** By variable, numbers that select the plural form that is wanted. */
export type Samples = ReadonlyMap<string, readonly number[]>;

const NUMBER = /(\p{Nd}+(?:[.,]\p{Nd}+)*)/u;
const EMBEDDING_MARKS = /[\uFDD0\uFDD1]/g;

/** What is translated as a whole: a message, or one of its branches. */
export class Sentence {
  readonly pieces: readonly Piece[];
  readonly #label: Label;
  /** Undefined if it has no words. */
  readonly #segment: Segment | undefined;
  #tokens: Map<string, Token> | undefined;
  #sampled: Map<string, Sentence> | undefined;

  constructor(pieces: readonly Piece[], label: Label) {
    this.pieces = pieces;
    this.#label = label;
    const content = contentOf(pieces);
    const codeNames = pieces.length > 1 ? codeNamesOf(pieces, content) : undefined;
    const segment = { syntaxes: MESSAGE_SYNTAXES, ...label, ...(codeNames && { codeNames }), content };
    this.#segment = hasWords(content) ? segment : undefined;
  }

  /** The pieces in the target language, or as they are if that failed. */
  translate(translation: Translation, samples?: Samples): readonly Piece[] {
    // The general form is always asked for: a provider may spell a sample out, and then the count has no place.
    const general = this.#answer(translation) ?? this.pieces;
    return (samples?.size && this.#inflect(translation, samples)) || general;
  }

  #answer(translation: Translation): readonly Piece[] | undefined {
    const segment = this.#segment;
    const answer = segment && translation.of(segment);
    if (!answer) return undefined;
    if (answer === segment.content) return this.pieces;
    return answer.map((inline) => {
      if (typeof inline === 'string') return inline.replace(EMBEDDING_MARKS, '');
      this.#tokens ??= tokensByCode(this.pieces, segment.content);
      return this.#tokens.get(inline.kind + inline.id) as Token;
    });
  }

  /** No provider can inflect for a placeholder, so it gets "3 files", and the placeholder then replaces the 3. */
  #inflect(translation: Translation, samples: Samples): readonly Piece[] | undefined {
    const taken = new Set(this.pieces.flatMap((piece) => (isToken(piece) ? [] : piece.split(NUMBER).map(numberIn))));
    const standIns = new Map<number, Token>();
    const pieces = [...this.pieces];
    for (const [variable, numbers] of samples) {
      const at = pieces.findIndex((piece) => isToken(piece) && piece.counts === variable);
      const number = numbers.find((candidate) => !taken.has(candidate) && !standIns.has(candidate));
      if (at < 0 || number === undefined) continue;
      standIns.set(number, pieces[at] as Token);
      pieces[at] = String(number);
    }
    if (standIns.size === 0) return undefined;

    this.#sampled ??= new Map();
    const sampled = cached(this.#sampled, JSON.stringify(pieces), () => new Sentence(pieces, this.#label));
    const answer = sampled.#answer(translation)?.flatMap((piece): Piece[] => {
      return isToken(piece) ? [piece] : piece.split(NUMBER).map((part) => standIns.get(numberIn(part)) ?? part);
    });
    const standsOnce = (token: Token): boolean => answer?.filter((piece) => piece === token).length === 1;
    return answer && [...standIns.values()].every(standsOnce) ? joined(answer) : undefined;
  }
}

export function isToken(piece: Piece): piece is Token {
  return typeof piece !== 'string';
}

/** Joins neighbouring strings and drops empty ones. */
export function joined<Other>(pieces: readonly (string | Other)[]): (string | Other)[] {
  return compact(pieces as Content) as (string | Other)[];
}

export function spell(pieces: readonly Piece[]): string {
  if (pieces.length === 1 && typeof pieces[0] === 'string') return pieces[0];
  return pieces.reduce<string>((text, piece) => text + (typeof piece === 'string' ? piece : piece.raw), '');
}

function tokensByCode(pieces: readonly Piece[], content: Content): Map<string, Token> {
  const tokens = pieces.filter(isToken);
  return new Map(content.filter(isCode).map(({ kind, id }, at) => [kind + id, tokens[at] as Token]));
}

function codeNamesOf(pieces: readonly Piece[], content: Content): Segment['codeNames'] {
  const tokens = pieces.filter(isToken);
  const names = content.filter(isCode).flatMap(({ kind, id }, at) => {
    const name = kind === 'word' && nameOfToken((tokens[at] as Token).raw);
    return name ? [[id, name]] : [];
  });
  return names.length > 0 ? Object.fromEntries(names) : undefined;
}

function contentOf(pieces: readonly Piece[]): Content {
  if (pieces.length === 1 && typeof pieces[0] === 'string') return pieces as Content;
  const builder = new ContentBuilder<Token>();
  for (const piece of pieces) {
    if (!isToken(piece)) builder.text(piece);
    else if (piece.kind === 'open') builder.open(piece);
    else if (piece.kind === 'close') builder.close(piece);
    else builder.atom(piece.kind, piece);
  }
  return builder.build().content;
}

/** The whole number that a text spells, in the digits of any script. Else NaN. */
function numberIn(text: string): number {
  if (!/^\p{Nd}+$/u.test(text)) return Number.NaN;
  return [...text].reduce((number, digit) => number * 10 + digitValue(digit), 0);
}
