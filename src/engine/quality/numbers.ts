import type { Diagnostic } from '../../core/diagnostics.ts';
import { digitValue } from '../../core/text.ts';

const DIGIT = /\p{Nd}/u;
const NUMBER = /\d+(?:[.,'’\u066b\u066c \u00a0\u202f]\d+)*/g;
/** Chinese, Japanese and Korean count in ten thousands, so the digits of a large number change. */
const MYRIADS = /[万萬億亿만억]/;
const TIME_OF_DAY = /\d ?[ap]\.?m\b/i;
/** Up to here, a number is often spelt out. */
const SMALL = 12;

/** Whether a number of the source is missing from the answer, in any digits and with any separators. */
export function checkNumbers(source: string, answer: string): Diagnostic | undefined {
  if (!DIGIT.test(source) || MYRIADS.test(source + answer) || TIME_OF_DAY.test(source)) return undefined;
  const [before, after] = [numbersIn(source), numbersIn(answer)];
  if (before.join(';') === after.join(';')) return undefined;
  const lost = lacking(before, after);
  const isReplaced = lacking(after, before).length > 0;
  const number = lost.find((written) => isReplaced || !(Number(written) <= SMALL));
  if (!number) return undefined;
  const message = `The number ${number} is ${isReplaced ? 'changed in' : 'missing from'} the translation.`;
  return { code: 'number-changed', message };
}

function numbersIn(text: string): string[] {
  return text.replace(/[^\P{Nd}0-9]/gu, (digit) => String(digitValue(digit))).match(NUMBER) ?? [];
}

/** A separator may join one number or part two, so each is tried whole and in groups. */
function lacking(numbers: readonly string[], others: readonly string[]): string[] {
  const bare = (digits: string): string => digits.replace(/\D/g, '').replace(/^0+(?=.)/, '');
  const groupsOf = (written: string): string[] => written.split(/\D/).map(bare);
  const known = new Set(
    others.flatMap((written) => [bare(written), ...written.split(' ').map(bare), ...groupsOf(written)]),
  );
  const isKnown = (written: string): boolean =>
    known.has(bare(written)) || groupsOf(written).every((group) => known.has(group));
  return numbers.filter((written) => !isKnown(written) && !written.split(' ').every(isKnown));
}
