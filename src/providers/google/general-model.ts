import type { LanguageTable } from '../kit/language-table.ts';
import type { Provider } from '../provider.ts';

/** What v2 and v3 have in common. The quota is a project's default. */
export function generalModel(
  languages: LanguageTable,
): Pick<Provider, 'quotas' | 'price' | 'detectsSource' | 'languages' | 'supports'> {
  return {
    quotas: [{ amount: 6_000_000, unit: 'characters', windowMs: 60_000 }],
    price: 20,
    detectsSource: true,
    languages: () => languages.tags(),
    supports(source, target) {
      // Google refuses a pair with one code on both sides, such as en-US and en-GB.
      const sameCode = source !== undefined && languages.code(source) === languages.code(target);
      return languages.has(source) && languages.has(target) && !sameCode;
    },
  };
}
