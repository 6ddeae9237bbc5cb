import { UsageError } from './errors.ts';

/** At most `amount` in any stretch of `windowMs`. */
export interface Quota {
  readonly amount: number;
  readonly unit: 'characters' | 'requests' | 'tokens';
  readonly windowMs: number;
}

const UNITS: Readonly<Record<string, Quota['unit']>> = {
  '': 'characters',
  c: 'characters',
  r: 'requests',
  t: 'tokens',
};
const SCALES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6 };
const DAY_MS = 86_400_000;
/** By the start of their names. A month is 30 days. */
const WINDOWS = Object.entries({ mo: 30 * DAY_MS, s: 1000, m: 60_000, h: 3_600_000, d: DAY_MS, w: 7 * DAY_MS });

const QUOTA = new RegExp(
  [
    /^(\d[\d_]*(?:\.\d+)?) ?(k|m|million|) ?/,
    /(|char(?:acter)?s?|req(?:uest)?s?|tok(?:en)?s?)(?: ?\/ ?| (?:per|an?|every) )/,
    /(\d+(?:\.\d+)?)? ?(s|sec(?:ond)?s?|m|min(?:ute)?s?|h|hrs?|hours?|d|days?|w|weeks?|mo|months?)$/,
  ]
    .map(({ source }) => source)
    .join(''),
);

/** Takes the commas, spaces or apostrophes out from between a number's thousands. */
export function withoutGrouping(typed: string): string {
  return typed.replace(/(?<=\d)[,'’\s](?=\d{3}(?!\d))/g, '');
}

/** Reads `2000000/h`, `200k/2s`, `500req/min`, `90000tok/min` or `500,000 characters per month`. */
export function parseQuota(typed: string): Quota {
  const text = withoutGrouping(typed.trim().toLowerCase());
  // "500.000" is five hundred in some countries, and half a million in others.
  const match = /^\d{1,3}\.\d{3}(?!\d| ?[km])/.test(text) ? null : QUOTA.exec(text);
  const [, digits = '', scale = '', unit = '', count = '1', window = ''] = match ?? [];
  const amount = Math.floor(Number(digits.replaceAll('_', '')) * (SCALES[scale.charAt(0)] ?? 1));
  const windowMs = Math.round(Number(count) * (WINDOWS.find(([name]) => window.startsWith(name))?.[1] ?? 0));
  if (amount >= 1 && windowMs >= 1) return { amount, unit: UNITS[unit.charAt(0)] ?? 'characters', windowMs };
  throw new UsageError(`"${typed}" is not a quota. Write it like 500,000/day, 200k/2s, 500req/min or 90000tok/min.`);
}
