import type { OptionSpelling } from '../../core/diagnostics.ts';

/** The options that a caller of the server can set, by the names that its requests and the page give them. */
const FIELDS: Readonly<Record<string, string>> = {
  from: 'the source language field',
  to: 'the target language field',
};

/** How the server writes an option in a hint. For one that its callers lack, the hint's other way out is shown. */
export const asField: OptionSpelling = (option) => FIELDS[option];
