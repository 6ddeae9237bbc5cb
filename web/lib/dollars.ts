export const COST_CAP_ADVICE = 'The cost cap is not an amount. Write it like 2.50.';

/** Undefined for an empty field, and NaN for what is no amount. "1,000" is none, since its comma could be a decimal one. */
export function parseDollars(typed: string): number | undefined {
  const amount = typed.replace(/[$\s]/g, '');
  if (amount === '') return undefined;
  return /^(?:\d*\.?\d+|\d+,\d\d?)$/.test(amount) ? Number(amount.replace(',', '.')) : Number.NaN;
}
