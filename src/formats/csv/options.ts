import type { OptionSchema } from '../option.ts';

export const CSV_OPTIONS = {
  /** CSV and TSV: the columns to translate, by name or by number from one. */
  columns: {
    type: 'list',
    valueName: 'names',
    description: 'CSV and TSV: the columns to translate, by name or number',
  },
  /** CSV and TSV: the separator. Default: detected. */
  delimiter: { type: 'text', valueName: 'character', description: 'CSV and TSV: the separator (default: detected)' },
  /** CSV and TSV: whether the first row names the columns. Default: detected. */
  header: {
    type: 'boolean',
    description: 'CSV and TSV: the first row names the columns (default: detected)',
    negated: 'CSV and TSV: the first row is data',
  },
} as const satisfies OptionSchema;
