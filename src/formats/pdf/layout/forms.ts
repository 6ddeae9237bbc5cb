import { widthOf } from '../geometry.ts';
import { leastBy } from '../lists.ts';
import type { Context } from './context.ts';
import type { Line } from './lines.ts';

/** A blank to write on, or a box to tick, typed as characters. */
const TYPED_BLANK = /(?:_{3,}|[☐☑☒□]|\[ ?[xX]? ?\])\s*\S{0,8}$/u;
const LABEL_AND_VALUE = /^[\p{Lu}\p{Lo}][^:：.,;]{0,50}[:：]\s*[^\s;][^;]*$/u;
/** No label ends or begins so. */
const UNFINISHED = /(?:[,&/、，‐–-]| (?:and|or|of|the))$/u;
const IN_BRACKETS = /^[(（]/;
const LONGEST_VALUE_WORDS = 6;

/** Whether two lines are labels of a form: each has a value or a place for one, which the other does not share. */
export function areLabels(first: Line, second: Line, context: Context): boolean {
  if (UNFINISHED.test(first.text) || IN_BRACKETS.test(second.text)) return false;
  // The wrapped cells of a table have words beside each line too, so words count only before a capital.
  const wordsCount = !/^\p{Ll}/u.test(second.text);
  return [first, second].every((line) => {
    if (TYPED_BLANK.test(line.text) || context.dividers.hasFieldBeside(line, line.size)) return true;
    const value = valueBeside(line, context);
    return value?.words === 0 || (wordsCount && (value !== undefined || LABEL_AND_VALUE.test(line.text)));
  });
}

/** A line of the next column of prose is level with it too, but is as long as itself, or goes on in lower case. */
function valueBeside(line: Line, { lines }: Context): Line | undefined {
  const side = line.isRightToLeft ? { left: -Infinity, right: line.left } : { left: line.right, right: Infinity };
  const level = lines
    .within({ ...line, ...side })
    .filter((other) => other !== line && Math.abs(other.baseline - line.baseline) < 0.25 * line.size);
  const value = leastBy(level, ({ left }) => Math.abs(left - line.left));
  if (!value || value.words === 0) return value;
  const isShort = value.words <= LONGEST_VALUE_WORDS && widthOf(value) < 0.6 * widthOf(line);
  return isShort && !/^\p{Ll}/u.test(value.text) ? value : undefined;
}
