import { type Content, compact, type Inline, plainText } from './segment.ts';

const LINE_BREAK = /(?<!\s)\s*[\t\n\r\v\f\u2028\u2029]\s*/g;
const HAS_LINE_BREAK = /[\t\n\r\v\f\u2028\u2029]/;
/** Also half of a surrogate pair, and the two characters that no XML file may hold. */
const CONTROL = /[^\P{Cc}\t\n\r]|[\p{Cs}\uFFFE\uFFFF]/gu;
/** A quicker test, which nearly every answer fails. */
const MAY_BE_CONTROL = /[^ -~\u00a0-\ud7ff\ue000-\ufffd]/;
const SUBSTANCE = /[\p{L}\p{N}]/u;

/** Takes out the white space that a provider has no say in: at the edges, round a break, and new line ends and tabs. */
export function tidy(answer: Content): Content {
  const only = answer[0];
  if (answer.length === 1 && typeof only === 'string' && only && only === only.trim() && !HAS_LINE_BREAK.test(only))
    return answer;
  const isEdge = (inline: Inline | undefined): boolean =>
    typeof inline !== 'string' && (inline?.kind ?? 'break') === 'break';
  return compact(
    compact(answer).map((inline, at, all) => {
      if (typeof inline !== 'string') return inline;
      let text = HAS_LINE_BREAK.test(inline) ? inline.replace(LINE_BREAK, ' ') : inline;
      if (isEdge(all[at - 1])) text = text.trimStart();
      return isEdge(all[at + 1]) ? text.trimEnd() : text;
    }),
  );
}

/** Where each code stands. */
interface Skeleton {
  readonly kinds: Map<number, string>;
  /** The pair that each pair lies directly within, or 0. */
  readonly parents: Map<number, number>;
  /** The pairs that hold a letter, a digit or a placeholder. */
  readonly filled: Set<number>;
}

function skeletonOf(content: Content): Skeleton | string {
  const skeleton: Skeleton = { kinds: new Map(), parents: new Map(), filled: new Set() };
  const open: number[] = [];
  for (const inline of content) {
    if (open.length > 0 && (typeof inline === 'string' ? SUBSTANCE.test(inline) : inline.kind === 'word')) {
      skeleton.filled.add(open.at(-1) as number);
    }
    if (typeof inline === 'string') continue;
    if (inline.kind === 'close') {
      if (open.pop() !== inline.id) return 'its formatting is not properly nested';
      // What fills a pair fills the one around it.
      if (open.length > 0 && skeleton.filled.has(inline.id)) skeleton.filled.add(open.at(-1) as number);
      continue;
    }
    if (skeleton.kinds.has(inline.id)) return 'a placeholder or a tag appears twice';
    skeleton.kinds.set(inline.id, inline.kind);
    if (inline.kind === 'open') {
      skeleton.parents.set(inline.id, open.at(-1) ?? 0);
      open.push(inline.id);
    }
  }
  return open.length > 0 ? 'its formatting is not properly nested' : skeleton;
}

function hasStrayControl(source: Content, answer: Content): boolean {
  const text = plainText(answer);
  const controls = MAY_BE_CONTROL.test(text) ? text.match(CONTROL) : null;
  return controls?.some((control) => !plainText(source).includes(control)) ?? false;
}

/** Why an answer cannot stand in for its source, if it cannot. */
export function findDamage(source: Content, answer: Content): string | undefined {
  if (!answer.some((inline) => typeof inline === 'string' && inline.trim())) return 'it is empty';
  // Taking one out would hide the letter that it stands for, as in "caf\0e9".
  if (hasStrayControl(source, answer)) return 'it holds a control character';
  if (source.length === 1 && answer.length === 1) return undefined;

  const [before, after] = [skeletonOf(source), skeletonOf(answer)];
  if (typeof before === 'string') return before;
  if (typeof after === 'string') return after;
  for (const [id, kind] of before.kinds) {
    if (after.kinds.get(id) !== kind)
      return kind === 'break' ? 'a line break is lost' : 'a placeholder or a tag is lost';
    if (before.filled.has(id) && !after.filled.has(id)) return 'a formatted span has lost its words';
    if (before.parents.get(id) !== after.parents.get(id)) return 'its formatting is nested differently';
  }
  return after.kinds.size > before.kinds.size ? 'a line break or a tag is added' : undefined;
}
