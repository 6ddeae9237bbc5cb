// Engines lose the spaces beside tags and placeholders, and put tags inside words.
import { baseLanguage } from './language.ts';
import { type Code, type Content, compact, type Inline } from './segment.ts';

/** Where two stretches of text, or a text and a placeholder, meet. Tags and marks may stand between them. */
interface Joint {
  /** The place of `after` among the inlines. */
  readonly at: number;
  readonly codes: readonly Code[];
  readonly before: Inline;
  readonly after: Inline;
}

/** Scripts that put spaces between words, and join no article or particle to a word. */
const LETTER = String.raw`[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{sc=Armn}]`;
const ENDS_IN_LETTER = new RegExp(`${LETTER}$`, 'u');
const FIRST_LETTERS = new RegExp(`^${LETTER}+`, 'u');
const ENDS_IN_PUNCTUATION = /(?:\p{L}|^)[,.;:!?]$/u;
/** Up to here, letters straight after a placeholder may be an ending or a unit. */
const LONGEST_ENDING = 3;
/** These add endings of any length to names. */
const SUFFIXING = new Set('az ba et eu fi hu hy kk ky mn tk tr tt uz'.split(' '));

/** Puts back the spaces that an answer has surely lost. */
export function mendSpacing(source: Content, answer: Content, language: string): Content {
  const lost = closedJoints(source, answer).filter((joint) => hasLostSpace(joint, language));
  if (lost.length === 0) return answer;
  // The space goes after the spans that end here, and before those that begin.
  const places = new Set(
    lost.map(({ at, codes }) => at - codes.length + codes.findLastIndex(({ kind }) => kind === 'close') + 1),
  );
  return compact(answer.flatMap((inline, at) => (places.has(at) ? [' ', inline] : [inline])));
}

/** Whether letters of an answer touch across a tag, or touch a placeholder, where the source has a word's edge. */
export function hasCodeInsideWord(source: Content, answer: Content, language: string): boolean {
  return closedJoints(source, answer).some(({ before, after }) => {
    if (typeof after !== 'string' || !FIRST_LETTERS.test(after)) return false;
    if (typeof before === 'string') return ENDS_IN_LETTER.test(before.slice(-2));
    return !SUFFIXING.has(baseLanguage(language)) && FIRST_LETTERS.exec(after)?.[0] !== 's';
  });
}

function hasLostSpace({ before, after }: Joint, language: string): boolean {
  const word = typeof after === 'string' ? FIRST_LETTERS.exec(after)?.[0] : undefined;
  const isCapitalised = word !== undefined && /^\p{Lu}\p{Ll}/u.test(word);
  if (typeof before !== 'string') {
    return isCapitalised || ((word?.length ?? 0) > LONGEST_ENDING && !SUFFIXING.has(baseLanguage(language)));
  }
  const end = before.slice(-3);
  if (typeof after !== 'string') return ENDS_IN_LETTER.test(end.replace(/[,;]$/, ''));
  return word !== undefined && (ENDS_IN_PUNCTUATION.test(end) || (isCapitalised && /\p{Ll}$/u.test(end)));
}

/** The answer's joints that have no space, though none of their codes touches a word in the source. */
function closedJoints(source: Content, answer: Content): Joint[] {
  if (answer.length < 2) return [];
  const closed = jointsOf(answer).filter(isClosed);
  if (closed.length === 0) return closed;
  const touching = new Set(jointsOf(source).filter(isClosed).flatMap(namesOf));
  return closed.filter((joint) => !namesOf(joint).some((name) => touching.has(name)));
}

function jointsOf(content: Content): Joint[] {
  const joints: Joint[] = [];
  let before: Inline | undefined;
  let codes: Code[] = [];
  for (const [at, after] of content.entries()) {
    if (typeof after !== 'string' && after.kind !== 'word' && after.kind !== 'break') codes.push(after);
    else {
      if (before !== undefined) joints.push({ at, codes, before, after });
      [before, codes] = [after, []];
    }
  }
  return joints;
}

/** Whether a word or a placeholder follows at once on a word, its punctuation or a placeholder. */
function isClosed({ before, after }: Joint): boolean {
  const [left, right] = [before, after].map((inline) => (typeof inline === 'string' ? undefined : inline.kind));
  if (left === 'break' || right === 'break' || (left && right)) return false;
  return (
    (left !== undefined || /[\p{L}\p{N},.;:!?]$/u.test(String(before).slice(-2))) &&
    (right !== undefined || /^[\p{L}\p{N}]/u.test(String(after)))
  );
}

/** The sides of codes that meet in a joint. */
function namesOf({ codes, before, after }: Joint): string[] {
  const names = codes.map(({ kind, id }) => `${kind} ${id}`);
  if (typeof before === 'object') names.push(`after ${before.id}`);
  if (typeof after === 'object') names.push(`before ${after.id}`);
  return names;
}
