import { baseLanguage } from '../../../core/language.ts';
import { type PluralForms, parsePluralForms, pluralFormsOf } from '../po/plural-forms.ts';

/** A file does not state its rule: Qt has a table of its own, which differs from CLDR's. */
const RULES: readonly (readonly [languages: string, count: number, expression: string])[] = [
  ['bo dz fa hu id ja jv ko ms my su th tr tt vi yo zh', 1, '0'],
  ['br fil fr hy pt ti wa', 2, 'n > 1'],
  ['dv ga gv ik iu mi sa se sm', 3, 'n==1 ? 0 : n==2 ? 1 : 2'],
  ['lv', 3, 'n%10==1 && n%100!=11 ? 0 : n!=0 ? 1 : 2'],
  ['mk', 3, 'n%10==1 ? 0 : n%10==2 ? 1 : 2'],
  ['mt', 4, 'n==1 ? 0 : n==0 || (n%100>=1 && n%100<=10) ? 1 : n%100>=11 && n%100<=19 ? 2 : 3'],
  ['cy', 5, 'n==0 ? 0 : n==1 ? 1 : n<=5 ? 2 : n==6 ? 3 : 4'],
];
const AS_IN_CLDR = new Set('ar be bs cs gd hr is lt pl ro ru sk sl sr uk'.split(' '));

/** For each `<numerusform>` of a language, in order, the sample numbers that select it. */
export function numerusForms(language: string): PluralForms['numbers'] {
  const base = baseLanguage(language);
  const rule = language === 'pt-PT' ? undefined : RULES.find(([languages]) => languages.split(' ').includes(base));
  const [, count, expression] = rule ?? ['', 2, 'n != 1'];
  const forms = AS_IN_CLDR.has(base)
    ? pluralFormsOf(base)
    : parsePluralForms(`nplurals=${count}; plural=${expression};`);
  return (forms as PluralForms).numbers;
}
