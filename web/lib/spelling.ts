import { type Diagnostic, explainAt } from '../../src/core/diagnostics.ts';

/** The page's fields, by the names that the library gives their options. */
export const FIELD_LABELS: Readonly<Record<string, string>> = {
  from: 'From',
  to: 'Into',
  provider: 'Provider',
  maxCost: 'Cost cap',
  glossaryEncoding: 'Encoding',
};

/** A diagnostic as one text, whose way out names a field. `others` are further fields that the view shows. */
export function explained(diagnostic: Omit<Diagnostic, 'code'>, others: Readonly<Record<string, string>> = {}): string {
  const labels = { ...others, ...FIELD_LABELS };
  return explainAt(diagnostic, (option) => labels[option] && `“${labels[option]}”`);
}
