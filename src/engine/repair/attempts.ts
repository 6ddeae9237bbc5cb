// A unit is sent in ever safer ways until an answer passes its checks: twice as it is, once with its terms hidden
// behind codes, and then piece by piece.
import type { Diagnostic } from '../../core/diagnostics.ts';
import {
  type Content,
  compact,
  type GlossedContent,
  hasWords,
  isCode,
  isTerm,
  plainText,
  signature,
} from '../../core/segment.ts';
import { mendSpacing } from '../../core/spacing.ts';
import { findDamage, tidy } from '../../core/structure.ts';
import type { Channel } from '../../dispatch/channel.ts';
import type { Submission, SubmissionResult } from '../../dispatch/submission.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { checkLengthLimit } from '../hints/length-limit.ts';
import { SHARED_ANSWER } from '../quality/shared-answers.ts';
import { distinctionOf, type Route, type Unit } from '../unit.ts';
import { shieldTerms, spellTerms } from './terms.ts';

const TRIES = 2;

/** One try at a unit, or at one of its pieces, with one provider. */
export interface Attempt extends Submission {
  readonly unit: Unit;
  readonly channel: Channel;
  /** Those of the providers before this one. */
  readonly faults: readonly ProviderError[];
  /** From one. */
  readonly tries: number;
  /** An earlier answer that is sound, and over the unit's length limit. */
  readonly overlong?: Answer;
  readonly piece?: { readonly of: Assembly; readonly index: number };
}

/** A translation that is put together from the text between its codes. */
interface Assembly {
  readonly pieces: Content[];
  readonly warning: Diagnostic;
  unfinished: number;
  hasFailed: boolean;
}

interface Answer {
  readonly answer: Content;
  readonly warning?: Diagnostic;
}

/** What follows an attempt's result. No attempts means that other pieces of the unit decide. */
export type NextStep = { readonly attempts: readonly Attempt[] } | Answer | { readonly error: unknown };

export function holdsTerms({ provider }: Channel, { source, target }: Route): boolean {
  return provider.holdsTerms?.(source, target) ?? false;
}

/** With the first provider that has no fault yet. One that cannot be told the terms gets them as codes. */
export function firstAttempt(unit: Unit, faults: readonly ProviderError[] = []): Attempt {
  const channel = unit.route.channels[faults.length] as Channel;
  const needsShield = unit.content !== unit.text.phrase.content && !holdsTerms(channel, unit.route);
  return attemptOf({ unit, channel, faults, tries: 1 }, needsShield ? shieldTerms(unit.content).content : unit.content);
}

/** Call it with all of a request's results before any is judged, so that the first of many equal answers is caught too. */
export function noteAnswers(results: readonly SubmissionResult<Attempt>[]): void {
  for (const { submission, answer } of results) {
    if (answer) submission.unit.route.answers.add(submission.text.content, answer);
  }
}

export function nextStep({ submission: attempt, answer: given, warning, error }: SubmissionResult<Attempt>): NextStep {
  const { unit, piece, tries } = attempt;
  if (error !== undefined) return attempt.overlong ?? failure(attempt, error);
  const sent = attempt.text.content;
  const answer = given && tidy(given);
  const sharing = given && unit.route.answers.sharingOf(given);
  let damage = answer ? damageIn(answer, sent, unit.route) : 'it is missing';
  if (sharing === 'unusable') damage ??= 'it is the one that many different texts got, as a refusal would be';
  if (answer && !damage) {
    if (piece) return assembled(attempt, answer);
    const whole = sent === unit.content ? answer : shieldTerms(unit.content).unshield(answer);
    const mended = mendSpacing(unit.text.phrase.content, whole, unit.route.target);
    return withinLimit(attempt, answer, { answer: mended, warning: sharing === 'suspect' ? SHARED_ANSWER : warning });
  }
  if (attempt.overlong) return attempt.overlong;

  const again = { ...attempt, tries: tries + 1 };
  if (tries < TRIES) return { attempts: [again] };
  if (sent.some(isTerm)) return { attempts: [attemptOf(again, shieldTerms(sent).content)] };
  if (sent.some(isCode)) return { attempts: pieceByPiece(attempt, damage as string) };
  const message = `No answer of ${attempt.channel.provider.name} could be used: ${damage}. Try another provider.`;
  return failure(attempt, new ProviderError('refused', message, { code: 'unusable-answer' }));
}

/** An answer over its length limit is asked for once more, of a provider that can be told so. The shorter one stands. */
function withinLimit(attempt: Attempt, asGiven: Content, result: Answer): NextStep {
  const { overlong, text } = attempt;
  const lengthOf = ({ answer }: Answer): number => plainText(answer).length;
  if (overlong) return lengthOf(overlong) < lengthOf(result) ? overlong : result;
  const excess = checkLengthLimit(result.answer, text.maxLength);
  if (!excess) return result;
  const draft = { content: asGiven, warnings: [excess.message] };
  return { attempts: [{ ...attempt, key: `${attempt.key} shorter`, text: { ...text, draft }, overlong: result }] };
}

function attemptOf(base: Omit<Attempt, keyof Submission>, content: GlossedContent): Attempt {
  const { unit, channel, faults, tries, piece } = base;
  const { source, target } = unit.route;
  const name = `${source} ${content === unit.text.phrase.content ? unit.text.hash : signature(content)}`;
  // Hints differ by language, so such a text shares no row of a request with its other languages.
  const hints = channel.provider.reads === 'hints' ? hintsFor(base, content) : undefined;
  const key = hints ? `${target} ${name} ${distinctionOf(unit.text)}${hints.draft ? ' review' : ''}` : name;
  return {
    key,
    text: hints ? { ...hints, content } : { content },
    source,
    target,
    unit,
    channel,
    faults,
    tries,
    piece,
  };
}

/** A draft, a limit and an earlier translation are of the whole text, and a draft has the text's own codes. */
function hintsFor({ unit, piece }: Pick<Attempt, 'unit' | 'piece'>, content: GlossedContent): Unit['hints'] {
  if (piece) return { ...unit.hints, draft: undefined, maxLength: undefined, previous: undefined };
  return content === unit.content ? unit.hints : { ...unit.hints, draft: undefined, placeholders: undefined };
}

function damageIn(answer: Content, sent: GlossedContent, { matcher }: Route): string | undefined {
  const damage = findDamage(spellTerms(sent, 'source'), answer);
  if (damage || !sent.some(isTerm)) return damage;
  const [missing] = matcher?.missing(sent.filter(isTerm), plainText(answer)) ?? [];
  return missing && `the term "${missing.target}" is missing`;
}

function pieceByPiece(attempt: Attempt, damage: string): Attempt[] {
  const message = `It was translated piece by piece, since in whole answers ${damage}. Check its word order.`;
  const assembly: Assembly = {
    pieces: [],
    warning: { code: 'piece-by-piece', message },
    unfinished: 0,
    hasFailed: false,
  };
  const attempts: Attempt[] = [];
  for (const inline of attempt.text.content as Content) {
    if (typeof inline !== 'string' || !hasWords([inline])) {
      assembly.pieces.push([inline]);
      continue;
    }
    // Punctuation that belongs to the code before it would only mislead the provider.
    const start = inline.search(/[^\s,.;:!?)\]]/);
    const end = inline.trimEnd().length;
    const piece = { of: assembly, index: assembly.pieces.length + 1 };
    assembly.pieces.push([inline.slice(0, start)], [], [inline.slice(end)]);
    attempts.push(attemptOf({ ...attempt, tries: 1, piece }, [inline.slice(start, end)]));
  }
  assembly.unfinished = attempts.length;
  return attempts;
}

function assembled({ unit, piece }: Attempt, answer: Content): NextStep {
  const { of: assembly, index } = piece as NonNullable<Attempt['piece']>;
  assembly.pieces[index] = answer;
  if (--assembly.unfinished > 0) return { attempts: [] };
  return { answer: shieldTerms(unit.content).unshield(compact(assembly.pieces.flat())), warning: assembly.warning };
}

/** Of several pieces that fail, only the first fails their unit. */
function failure({ piece }: Attempt, error: unknown): NextStep {
  if (piece?.of.hasFailed) return { attempts: [] };
  if (piece) piece.of.hasFailed = true;
  return { error };
}
