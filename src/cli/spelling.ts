import type { OptionSpelling } from '../core/diagnostics.ts';

/** The options whose flag is not simply their name in kebab case. */
const IRREGULAR: Readonly<Record<string, string>> = {
  fonts: '--font',
  placeholderPatterns: '--protect',
  'split: false': '--no-split',
  apiKey: 'WORDFERRY_API_KEY',
  'memory: false': '--no-memory, or "memory: false"',
  'header: false': '--no-header',
  providers: '"providers" in wordferry.yaml',
};

/** How the command writes an option in a hint: `maxCost` is `--max-cost`. */
export const asFlag: OptionSpelling = (option) =>
  IRREGULAR[option] ?? `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
