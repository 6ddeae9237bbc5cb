import { invalid } from '../jobs/status.ts';

export type Labels = Readonly<Record<string, string>>;

const MOST_LABELS = 64;
const LABEL_KEY = /^[\p{Ll}\p{Lo}][\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}_-]{0,62}$/u;
const LABEL_VALUE = /^[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}_-]{0,63}$/u;

export function checkLabels(labels: Labels = {}): void {
  const entries = Object.entries(labels);
  if (entries.length > MOST_LABELS) throw invalid(`The request has more than ${MOST_LABELS} labels. Remove some.`);
  const [key, value] = entries.find(([key, value]) => !LABEL_KEY.test(key) || !LABEL_VALUE.test(value)) ?? [];
  if (key === undefined) return;
  throw invalid(
    `The label "${key}": "${value}" is not valid. Use up to 63 lower-case letters, digits, dashes and underscores, and start a key with a letter.`,
  );
}
