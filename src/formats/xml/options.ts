import type { OptionSchema } from '../option.ts';

export const XML_OPTIONS = {
  /** XML: paths of W3C ITS 2.0 rule files. They override the built-in rules, and a later file an earlier one. */
  xmlRules: { type: 'paths', valueName: 'file', description: 'XML: a file of ITS rules that say what to translate' },
} as const satisfies OptionSchema;
