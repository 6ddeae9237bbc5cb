import type { Translation } from '../../format.ts';
import type { Message } from './dialect.ts';
import { singularWarning } from './plurals.ts';

/** A message whose translation is a list of forms, of which a rule picks one by its index, as in gettext and Qt. */
export interface IndexedPlural {
  readonly id: string;
  readonly singular: Message;
  /** Absent from a message that has no plural. */
  readonly general?: Message;
}

/** The form that serves `numbers`, in a language that has `count` forms. */
export function indexedForm(
  { id, singular, general }: IndexedPlural,
  numbers: readonly number[],
  count: number,
  translation: Translation,
): string {
  if (!general) return singular.translate(translation);
  if (count === 1 || !numbers.includes(1)) return general.translate(translation, count > 2 ? numbers : undefined);
  const other = numbers.find((number) => number > 1);
  if (other && general.showsCount && !singular.showsCount) {
    translation.warn(singularWarning(other), id, { code: 'plural-without-count' });
  }
  return singular.translate(translation);
}
