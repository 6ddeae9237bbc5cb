import { cached } from '../../../core/collections.ts';
import { type LanguagePair, sameLanguage } from '../../../core/language.ts';

export const CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;
export type Category = (typeof CATEGORIES)[number];
export type PluralType = 'cardinal' | 'ordinal';

/** Whole numbers that meet every rule but those for millions. Zero comes last, since it is often phrased apart. */
export const SAMPLE_NUMBERS = [...Array.from({ length: 220 }, (_, at) => at + 1), 1000, 0];

/** One plural form of a translation, and how it is made. */
export interface Form {
  readonly category: Category;
  /** The source's form to translate. */
  readonly from: Category;
  /** Numbers that call for this form, where the source's wording does not. */
  readonly samples?: readonly number[];
}

const numbersByRule = new Map<string, Map<Category, number[]>>();

export function isCategory(name: string): name is Category {
  return (CATEGORIES as readonly string[]).includes(name);
}

/** A language's categories in CLDR's order, each with its sample numbers. An unknown language counts as English does. */
function pluralNumbers(language: string, type: PluralType = 'cardinal'): ReadonlyMap<Category, number[]> {
  return cached(numbersByRule, `${type} ${language}`, () => {
    const rules = new Intl.PluralRules([language, 'en'], { type });
    const used = CATEGORIES.filter((category) => rules.resolvedOptions().pluralCategories.includes(category));
    return new Map(used.map((category) => [category, SAMPLE_NUMBERS.filter((n) => rules.select(n) === category)]));
  });
}

export function categoryOf(number: number, language: string, type: PluralType): Category {
  return [...pluralNumbers(language, type)].find(([, numbers]) => numbers.includes(number))?.[0] ?? 'other';
}

/** The forms that `target` needs, given those that the source has. Within one language, the author's choice stands. */
export function neededForms(
  present: (category: Category) => boolean,
  { source, target }: LanguagePair,
  type: PluralType,
): Form[] {
  if (source && sameLanguage(source, target)) {
    return CATEGORIES.filter(present).map((category) => ({ category, from: category }));
  }
  const sourceCategory = (number: number): Category => categoryOf(number, source ?? 'en', type);
  return Array.from(pluralNumbers(target, type), ([category, numbers]): Form => {
    if (type === 'cardinal' && present(category)) return { category, from: category };
    if (type === 'cardinal' || numbers.length === 0) return { category, from: 'other', samples: numbers };
    // "#nd" means nothing without its number, and which suffix goes with it is the source language's affair.
    const worded = sourceCategory(numbers[0] ?? 0);
    const samples = numbers.filter((number) => sourceCategory(number) === worded);
    return { category, from: present(worded) ? worded : 'other', samples };
  });
}

/** Numbers that call for a form of the target language, if the source language has no such form to translate. */
export function samplesFor(category: Category, { source, target }: LanguagePair): readonly number[] | undefined {
  return pluralNumbers(source ?? 'en').has(category) ? undefined : pluralNumbers(target).get(category);
}

/** The numbers besides 1 that take a language's singular, such as 21 in Russian and 0 in French. */
export function otherSingulars(language: string): number[] {
  return (pluralNumbers(language).get('one') ?? []).filter((number) => number !== 1);
}

export function singularWarning(number: number): string {
  return `its singular shows no count, but this language uses that form for ${number} too. Put the count in the source's singular.`;
}
