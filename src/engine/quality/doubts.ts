import { type Content, plainText } from '../../core/segment.ts';
import { languageDoubt } from './language-doubt.ts';
import { numberDoubt } from './number-doubt.ts';

export interface Languages {
  readonly source?: string;
  readonly target: string;
}

// Labels are too short for their length or their sameness to mean anything.
const SHORTEST_MEASURED = 30;
const LEAST_WORDS_TO_CHANGE = 4;
const MOST_GROWTH = 2.5;
const DENSE = /[\u2e80-\u9fff\uac00-\ud7af]/g;
/** One such character says about as much as this many letters. */
const DENSE_WEIGHT = 2.5;
const LOOP = /(.{3,80}?)\1{3}/su;
const TAIL_LENGTH = 400;

/** What looks wrong in an answer that passed its checks. Each is a warning, and costs no request. */
export function findDoubts(source: Content, answer: Content, { target }: Languages): string[] {
  const before = plainText(source);
  const after = plainText(answer);
  if (before === after) return isProse(before) ? ['The translation is the same as its source.'] : [];
  return [
    numberDoubt(before, after),
    lengthDoubt(before, after),
    languageDoubt(before, after, target),
    repetitionDoubt(before, after),
    placeholderDoubt(source, answer),
  ].filter(isSaid);
}

function isSaid(doubt: string | undefined): doubt is string {
  return doubt !== undefined;
}

/** Names and titles often stay as they are. */
function isProse(text: string): boolean {
  return (text.match(/(?<!\S)\p{Ll}{2}|[^\P{Lo}]{2}/gu)?.length ?? 0) >= LEAST_WORDS_TO_CHANGE - 1;
}

function lengthDoubt(source: string, answer: string): string | undefined {
  if (Math.max(source.length, answer.length) * DENSE_WEIGHT < SHORTEST_MEASURED) return undefined;
  const before = weigh(source);
  const after = weigh(answer);
  if (Math.max(before, after) < SHORTEST_MEASURED) return undefined;
  if (after > before * MOST_GROWTH + 10) return 'The translation is far longer than its source.';
  return after * MOST_GROWTH < before - 10 ? 'The translation is far shorter than its source.' : undefined;
}

function weigh(text: string): number {
  return text.length + (DENSE_WEIGHT - 1) * (text.match(DENSE)?.length ?? 0);
}

/** A model that falls into a loop stays in it to the end, and its answer grows. */
function repetitionDoubt(source: string, answer: string): string | undefined {
  if (answer.length <= source.length) return undefined;
  const repeats = (text: string): boolean => /\p{L}/u.test(LOOP.exec(text.slice(-TAIL_LENGTH))?.[1] ?? '');
  // The pattern is slow, so it runs only where the last letters stand three times.
  const hasRepeatedEnd = answer.slice(-TAIL_LENGTH).split(answer.slice(-9, -3)).length > 3;
  return hasRepeatedEnd && repeats(answer) && !repeats(source) ? 'The translation repeats a phrase.' : undefined;
}

/** A service that cannot place tags puts them all first or last. */
function placeholderDoubt(source: Content, answer: Content): string | undefined {
  if (source.length < 3) return undefined;
  const shape = (content: Content): string =>
    content
      .map((inline) =>
        typeof inline === 'string' ? (/\p{L}/u.test(inline) ? 'w' : '') : inline.kind === 'word' ? 'p' : '',
      )
      .join('');
  const wereApart = /pw+p/.test(shape(source));
  return wereApart && /^(?:p+w+|w+p+)$/.test(shape(answer)) ? 'Its placeholders are all pushed to one end.' : undefined;
}
