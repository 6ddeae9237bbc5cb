import { sameLanguage } from '../../core/language.ts';
import type { ReadContext } from '../format.ts';

/** Whether translations in a bilingual file's language serve the target: `fr-FR` serves `fr`, but not `fr-CA`. */
export function serves(declared: string, target: string): boolean {
  const [a, b] = [declared, target].map((tag) => new Intl.Locale(tag).region);
  return sameLanguage(declared, target) && (a === b || !a || !b);
}

/** `declaration` names the place where the format states the language of its translations. */
export function warnOfUndeclaredLanguage(context: ReadContext, declaration: string): void {
  context.warn(
    `it does not say what language its translations are in, so they were kept. If they are in another, set ${declaration}.`,
    undefined,
    { code: 'undeclared-language', hint: { option: 'force', text: 'To replace them, use {option}.' } },
  );
}
