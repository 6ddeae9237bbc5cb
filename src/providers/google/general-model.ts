import type { LanguageTable } from '../kit/language-table.ts';
import type { Provider } from '../provider.ts';

/** What v2 and v3 have in common. The quota is a project's default. */
export function generalModel(
  languages: LanguageTable,
): Pick<Provider, 'quotas' | 'price' | 'detectsSource' | 'languages' | 'supports' | 'caveats'> {
  return {
    quotas: [{ amount: 6_000_000, unit: 'characters', windowMs: 60_000 }],
    price: 20,
    detectsSource: true,
    languages: () => languages.tags(),
    supports: (source, target) => languages.translates(source, target),
    caveats: ({ target }) => languages.caveats(target, 'Google Cloud Translation'),
  };
}
