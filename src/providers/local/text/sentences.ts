import { baseLanguage } from '../../../core/language.ts';
import type { Range } from './range.ts';
import { SLOT, type Source } from './source.ts';

const ENDING = /(?<![.!?…])[.!?…।؟۔։።]+["')\]»]* +|[。！？]+[」』）"]* */gu;
const CLAUSE_ENDINGS = [/[;:] |[；：]/g, /, |[，、]/g, / /g];

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** A full stop after one of these ends no sentence. Single letters and words such as "e.g." need no entry. */
const ABBREVIATIONS = words(
  'mr mrs ms dr prof st sr jr mt gen gov sen rep rev lt col sgt capt inc ltd co corp dept fig vol pp vs cf etc approx ' +
    'jan feb aug sept oct nov dec sra srta dra ud uds pág mme mlle nr ca bzw ggf vgl usw evtl inkl hr sig dott ул им стр',
);
/** After an abbreviation, one of these starts a new sentence all the same. */
const SENTENCE_STARTERS = words('The This That These There It He She They We You I In If But However A An');
/** These languages write an ordinal as a number and a full stop. */
const DOTTED_ORDINALS = words('cs da de et fi hr hu is lv nb nn no pl sk sl sr tr');

/**
 * The parts of a text that go to a model one by one, since it would drop all but the first sentence of a paragraph.
 * What lies between them is copied. `fits` tells whether the model can take a sentence whole.
 */
export function findSentences(source: Source, language: string, fits: (sentence: string) => boolean): Range[] {
  const { text } = source;
  const ends = [
    ...[...text.matchAll(ENDING)]
      .filter((match) => endsSentence(text, match, language))
      .map((match) => match.index + match[0].length),
    ...[...source.breaks].filter((offset) => endsLine(source, offset)),
    text.length,
  ].sort((a, b) => a - b);
  return ends
    .flatMap((end, at) => cutToFit(text, { start: ends[at - 1] ?? 0, end }, fits))
    .map((range) => trim(source, range))
    .filter(({ start, end }) => /\p{L}/u.test(text.slice(start, end)));
}

function endsSentence(text: string, { 0: ending, index }: RegExpExecArray, language: string): boolean {
  const last = /[^ ("]*$/.exec(text.slice(Math.max(0, index - 30), index))?.[0] ?? '';
  const next = /^\p{L}*/u.exec(text.slice(index + ending.length, index + ending.length + 30))?.[0] ?? '';
  const goesOnInLowerCase = /^\p{Ll}/u.test(next);
  if (!/^\. +$/.test(ending)) return !goesOnInLowerCase || /^[!?。！？]+ *$/.test(ending);
  if (/^\d{1,2}$/.test(last) && index > last.length && DOTTED_ORDINALS.has(baseLanguage(language))) return false;
  const isNumbered = /^no$/i.test(last) && /\d/.test(text.charAt(index + ending.length));
  if (isNumbered || ABBREVIATIONS.has(last.toLowerCase()) || /^(\p{L}{1,2}\.)*[\p{Lu}\p{Ll}]$/u.test(last)) {
    return SENTENCE_STARTERS.has(next) && text[index + ending.length + next.length] !== '.';
  }
  // Before a small letter, a short word is more likely an abbreviation that the list lacks.
  return !goesOnInLowerCase || last.length > 3;
}

/** A line break can fall inside a sentence, as in a subtitle, or end one that has no full stop, as in an address. */
function endsLine({ text, breaks }: Source, offset: number): boolean {
  let start = offset;
  while (start > 0 && !breaks.has(start - 1)) start--;
  const line = text.slice(start, offset).trim().split(' ');
  return !/\p{Ll}/u.test(text.charAt(offset + 1)) && (line.length <= 2 || !/^\p{Ll}+,?$/u.test(line.at(-1) ?? ''));
}

/** Halves a long sentence, at the strongest punctuation that is near its middle. */
function cutToFit(text: string, { start, end }: Range, fits: (sentence: string) => boolean): Range[] {
  const sentence = text.slice(start, end);
  if (fits(sentence)) return [{ start, end }];
  const middle = sentence.length >> 1;
  const cuts = CLAUSE_ENDINGS.flatMap((pattern) =>
    Array.from(sentence.matchAll(pattern), (match) => match.index + match[0].length)
      .filter((cut) => Math.abs(cut - middle) < middle / 2)
      .sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle)),
  );
  const cut = start + (cuts[0] ?? middle + Number(!sentence.slice(0, middle).isWellFormed()));
  return [...cutToFit(text, { start, end: cut }, fits), ...cutToFit(text, { start: cut, end }, fits)];
}

/** Spaces, bullets and symbols at a sentence's edges are no part of it. */
function trim({ text, slots }: Source, range: Range): Range {
  const isOutside = (at: number): boolean =>
    text[at] === ' ' || (text[at] === SLOT && slots.get(at)?.kind === 'symbol');
  let { start, end } = range;
  while (start < end && (isOutside(start) || /^[-–—•·] /.test(text.slice(start, start + 2)))) start++;
  while (start < end && isOutside(end - 1)) end--;
  return { start, end };
}
