import { LineBreaker } from 'linebreak';
import { sum } from '../../../core/collections.ts';
import { levelsOf } from '../bidi.ts';
import type { Inset, Run, Style } from '../layout/model.ts';
import { flatText } from '../layout/text-flows.ts';
import { splitWhere } from '../lists.ts';
import type { FontSet } from './font-set.ts';
import type { Shaped, Typeface } from './typeface.ts';

/** Text of one style, font and direction, or an inset. Its width is that at full size. */
export interface Piece {
  readonly style: Style;
  readonly level: number;
  readonly width: number;
  readonly isSpace: boolean;
  readonly text?: { readonly typeface: Typeface; readonly shaped: Shaped; readonly stretch: number };
  readonly inset?: Inset;
}

/** What lies between two places where a line may break. */
export interface Word {
  readonly pieces: readonly Piece[];
  readonly width: number;
  /** The spaces after it, which vanish at the end of a line. */
  readonly spaces: readonly Piece[];
  readonly spacing: number;
}

export interface Shaping {
  readonly fonts: FontSet;
  readonly isRightToLeft: boolean;
  /** How far the Latin, Cyrillic and Greek fonts are narrowed. */
  readonly stretch: number;
  /** The source's own glyph for a character that no font has. */
  borrow(character: string, style: Style): Inset | undefined;
}

interface Unit {
  readonly text: string;
  readonly run: Run;
  readonly level: number;
  readonly startsWord: boolean;
  readonly typeface?: Typeface;
  readonly inset?: Inset;
}

const GRAPHEME = /\P{M}[\p{M}\u200C\u200D]*|\p{M}+/gu;
/** Their words are found by dictionary, which the line breaking algorithm leaves to others. */
const DICTIONARY_SCRIPTS = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const NARROWABLE = /^[^\p{Lo}\u3000-\uFFFF]*$/u;
/** A longer word, such as an address or a code, may be broken anywhere. */
const LONGEST_WORD = 32;

export function wordsOf(runs: readonly Run[], shaping: Shaping): Word[] {
  const units = unitsOf(runs, shaping);
  const printed = units.slice(units.findIndex(({ text }) => text !== ' '));
  return splitWhere(
    printed,
    (_, unit, word) => unit.text !== ' ' && (unit.startsWord || word.length >= LONGEST_WORD),
  ).map((word) => {
    const all = splitWhere(word, isOtherPiece).map((some) =>
      pieceOf(some[0], some.map(({ text }) => text).join(''), shaping),
    );
    const end = all.findLastIndex(({ isSpace }) => !isSpace) + 1;
    const [pieces, spaces] = [all.slice(0, end), all.slice(end)];
    return { pieces, spaces, width: sum(pieces, ({ width }) => width), spacing: sum(spaces, ({ width }) => width) };
  });
}

function unitsOf(runs: readonly Run[], { fonts, isRightToLeft, borrow }: Shaping): Unit[] {
  const whole = flatText(runs);
  const levels = levelsOf(whole, isRightToLeft);
  const breaks = breaksIn(whole, fonts.language);
  const units: Unit[] = [];
  let at = 0;
  for (const run of runs) {
    for (const text of flatText([run]).match(GRAPHEME) ?? []) {
      const typeface = run.inset ? undefined : fonts.pick(text, run.style);
      const inset = typeface ? undefined : (run.inset ?? borrow(text, run.style));
      if (!typeface && !inset) throw fonts.missing(text, run.style);
      const isRepeatedSpace = text === ' ' && units.at(-1)?.text === ' ';
      if (!isRepeatedSpace)
        units.push({ text, run, typeface, inset, level: levels[at] ?? 0, startsWord: breaks.has(at) });
      at += text.length;
    }
  }
  return units;
}

function breaksIn(text: string, language: string): Set<number> {
  const breaks = new Set<number>();
  // An inset is part of the word that it touches, as a footnote's number is.
  const breaker = new LineBreaker(text.replaceAll('\uFFFC', 'x'));
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) breaks.add(next.position);
  if (!DICTIONARY_SCRIPTS.test(text)) return breaks;
  for (const { segment, index } of new Intl.Segmenter(language, { granularity: 'word' }).segment(text)) {
    if (DICTIONARY_SCRIPTS.test(segment)) breaks.add(index);
  }
  return breaks;
}

function isOtherPiece(a: Unit, b: Unit): boolean {
  return (
    !a.typeface ||
    a.typeface !== b.typeface ||
    a.run.style !== b.run.style ||
    a.level !== b.level ||
    a.text === ' ' ||
    b.text === ' '
  );
}

function pieceOf({ run: { style }, level, typeface, inset }: Unit, text: string, shaping: Shaping): Piece {
  if (!typeface) return { style, level, inset, width: inset?.width ?? 0, isSpace: false };
  const shaped = typeface.shape(text, level % 2 === 1, shaping.fonts.language);
  const stretch = NARROWABLE.test(text) ? shaping.stretch : 1;
  return {
    style,
    level,
    text: { typeface, shaped, stretch },
    width: shaped.width * style.size * stretch,
    isSpace: text === ' ',
  };
}
