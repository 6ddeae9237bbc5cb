import type { OptionSchema } from '../../option.ts';

export const PO_OPTIONS = {
  /** PO: flag new translations as fuzzy, which keeps them out of use until they are reviewed. Default: true. */
  fuzzy: { type: 'boolean', default: true, description: 'PO: do not flag new translations as fuzzy' },
} as const satisfies OptionSchema;
