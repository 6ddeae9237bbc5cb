import type { OptionSchema } from '../option.ts';

export const WORKBOOK_OPTIONS = {
  /** Excel workbooks: translate the names of sheets too. */
  sheetNames: { type: 'boolean', default: false, description: 'workbooks: translate the names of sheets too' },
} as const satisfies OptionSchema;
