import { type Code, type Content, compact, type Inline, isCode } from '../core/segment.ts';
import { findDamage, tidy } from '../core/structure.ts';

type Labels = Readonly<Record<number, string>>;

/**
 * A person's translation of a phrase, in the phrase's codes, or why it cannot be used. A placeholder that was typed
 * out counts as its code. All other text stays text, whatever it looks like.
 */
export function checkedTranslation(source: Content, typed: Content, labels: Labels): Content | string {
  const placeholders = source.filter(
    (inline): inline is Code => isCode(inline) && inline.kind === 'word' && Boolean(labels[inline.id]?.trim()),
  );
  const labelOf = ({ id }: Code): string => (labels[id] as string).trim();
  let target = compact(typed);
  for (const code of placeholders.toSorted((a, b) => labelOf(b).length - labelOf(a).length)) {
    if (!target.some((inline) => isCode(inline) && inline.id === code.id))
      target = withCode(target, code, labelOf(code));
  }
  const holds = (content: Content, label: string): boolean =>
    content.some((inline) => typeof inline === 'string' && inline.includes(label));
  const uses = ({ id }: Code): number => target.filter((inline) => isCode(inline) && inline.id === id).length;
  const lost = placeholders.find((code) => uses(code) === 0);
  if (lost) return `${labelOf(lost)} is lost`;
  const repeated = placeholders.find(
    (code) => uses(code) > 1 || (holds(target, labelOf(code)) && !holds(source, labelOf(code))),
  );
  if (repeated) return `${labelOf(repeated)} appears twice`;
  const answer = tidy(target);
  return findDamage(source, answer) ?? answer;
}

/** Puts the code in the place of the first text that is its label. */
function withCode(content: Content, code: Code, label: string): Inline[] {
  const at = content.findIndex((inline) => typeof inline === 'string' && inline.includes(label));
  const text = content[at];
  if (typeof text !== 'string') return [...content];
  const start = text.indexOf(label);
  return compact(content.toSpliced(at, 1, text.slice(0, start), code, text.slice(start + label.length)));
}
