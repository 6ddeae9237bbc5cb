import type { Diagnostic } from '../../core/diagnostics.ts';
import { type Content, plainText } from '../../core/segment.ts';
import { hasCodeInsideWord } from '../../core/spacing.ts';
import { checkLanguage } from './language.ts';
import { checkNumbers } from './numbers.ts';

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

export const UNTRANSLATED = { code: 'same-as-source', message: 'The translation is the same as its source.' };
const TOO_LONG = { code: 'unusual-length', message: 'The translation is far longer than its source.' };
const TOO_SHORT = { code: 'unusual-length', message: 'The translation is far shorter than its source.' };
const REPEATED = { code: 'repeated-phrase', message: 'The translation repeats a phrase.' };
const BUNCHED = { code: 'placeholders-at-one-end', message: 'Its placeholders are all pushed to one end.' };
const INSIDE_WORD = {
  code: 'code-inside-word',
  message: 'A tag or a placeholder stands inside a word, or has lost the space beside it.',
};
const GARBLED = { code: 'garbled-character', message: 'The translation holds a character that could not be decoded.' };

/** What looks wrong in an answer that passed its checks. Finding it costs no request. */
export function findQualityWarnings(source: Content, answer: Content, { target }: Languages): Diagnostic[] {
  const before = plainText(source);
  const after = plainText(answer);
  if (before === after) return isProse(before) ? [UNTRANSLATED] : [];
  return [
    checkNumbers(before, after),
    checkLength(before, after),
    checkLanguage(before, after, target),
    checkRepetition(before, after),
    checkPlaceholderSpread(source, answer),
    hasCodeInsideWord(source, answer, target) ? INSIDE_WORD : undefined,
    after.includes('\uFFFD') && !before.includes('\uFFFD') ? GARBLED : undefined,
  ].filter((warning) => warning !== undefined);
}

/** Names and titles often stay as they are. */
function isProse(text: string): boolean {
  return (text.match(/(?<!\S)\p{Ll}{2}|[^\P{Lo}]{2}/gu)?.length ?? 0) >= LEAST_WORDS_TO_CHANGE - 1;
}

function checkLength(source: string, answer: string): Diagnostic | undefined {
  if (Math.max(source.length, answer.length) * DENSE_WEIGHT < SHORTEST_MEASURED) return undefined;
  const before = weigh(source);
  const after = weigh(answer);
  if (Math.max(before, after) < SHORTEST_MEASURED) return undefined;
  if (after > before * MOST_GROWTH + 10) return TOO_LONG;
  return after * MOST_GROWTH < before - 10 ? TOO_SHORT : undefined;
}

function weigh(text: string): number {
  return text.length + (DENSE_WEIGHT - 1) * (text.match(DENSE)?.length ?? 0);
}

/** A model that falls into a loop stays in it to the end, and its answer grows. */
function checkRepetition(source: string, answer: string): Diagnostic | undefined {
  if (answer.length <= source.length) return undefined;
  const repeats = (text: string): boolean => /\p{L}/u.test(LOOP.exec(text.slice(-TAIL_LENGTH))?.[1] ?? '');
  // The pattern is slow, so it runs only where the last letters stand three times.
  const hasRepeatedEnd = answer.slice(-TAIL_LENGTH).split(answer.slice(-9, -3)).length > 3;
  return hasRepeatedEnd && repeats(answer) && !repeats(source) ? REPEATED : undefined;
}

/** A service that cannot place tags puts them all first or last. */
function checkPlaceholderSpread(source: Content, answer: Content): Diagnostic | undefined {
  if (source.length < 3) return undefined;
  const shape = (content: Content): string =>
    content
      .map((inline) =>
        typeof inline === 'string' ? (/\p{L}/u.test(inline) ? 'w' : '') : inline.kind === 'word' ? 'p' : '',
      )
      .join('');
  const wereApart = /pw+p/.test(shape(source));
  return wereApart && /^(?:p+w+|w+p+)$/.test(shape(answer)) ? BUNCHED : undefined;
}
