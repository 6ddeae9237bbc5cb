import type { OptionSchema } from '../option.ts';

/** Of every format that is stored as text. */
export const TEXT_OPTIONS = {
  /** The encoding of text files that do not declare one. Default: detected. */
  encoding: {
    type: 'text',
    valueName: 'name',
    description: 'of text files that do not declare one (default: detected)',
  },
} as const satisfies OptionSchema;

/** Of every format whose texts have keys. */
export const KEYED_OPTIONS = {
  ...TEXT_OPTIONS,
  /** Keyed files: patterns of the dotted keys to translate. Default: all. */
  includeKeys: { type: 'list', valueName: 'patterns', description: 'keyed files: translate only these keys' },
  /** Keyed files: patterns of the dotted keys to leave as they are. */
  excludeKeys: { type: 'list', valueName: 'patterns', description: 'keyed files: leave these keys' },
} as const satisfies OptionSchema;

/** Of the formats that can show a text in two languages. */
export const BILINGUAL_OPTIONS = {
  /** Books and subtitles: keep each source text, and put its translation after it. */
  bilingual: {
    type: 'boolean',
    default: false,
    description: 'books and subtitles: keep the source, with each translation after it',
  },
} as const satisfies OptionSchema;

/** Of every format, and of plain texts. */
export const PLACEHOLDER_OPTIONS = {
  /** Further placeholder syntaxes, by name. `no-` before a name turns that syntax off. */
  placeholders: {
    type: 'list',
    valueName: 'syntaxes',
    description: 'also protect these, such as drupal; no-braces turns one off',
  },
  /** Regular expressions for placeholders of your own. */
  placeholderPatterns: {
    type: 'patterns',
    setting: 'protect',
    valueName: 'pattern',
    description: 'never translate what this regular expression matches',
  },
} as const satisfies OptionSchema;
