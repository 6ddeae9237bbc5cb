import type { QuotaBalance } from './api.ts';

/** Seconds in each, the longest first. A quota's month is 30 days. */
const WINDOWS = { month: 2_592_000, week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 };

const names = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' });

export function languageName(tag: string): string {
  return names.of(tag) ?? tag;
}

/** The name that its own speakers give it, where the browser knows it. */
export function nativeName(tag: string): string {
  return new Intl.DisplayNames([tag, 'en'], { type: 'language' }).of(tag) ?? tag;
}

export function languageList(tags: readonly string[], most = 3): string {
  const shown = tags.slice(0, most).map(languageName).join(', ');
  return tags.length > most ? `${shown} and ${tags.length - most} more` : shown;
}

export function count(amount: number): string {
  return Math.round(amount).toLocaleString('en');
}

export function counted(amount: number, one: string, many = `${one}s`): string {
  return `${count(amount)} ${amount === 1 ? one : many}`;
}

export function compact(amount: number): string {
  return amount.toLocaleString('en', { notation: 'compact', maximumFractionDigits: 1 });
}

export function dollars(amount: number): string {
  if (amount > 0 && amount < 0.01) return `$${amount.toLocaleString('en', { maximumSignificantDigits: 2 })}`;
  return amount.toLocaleString('en', { style: 'currency', currency: 'USD' });
}

export function size(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  return bytes < 2 ** 20 ? `${count(bytes / 1024)} KB` : `${compact(bytes / 2 ** 20)} MB`;
}

export function extensionOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1).toLowerCase();
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${compact(seconds / 3600)} h`;
}

/** As in "499,000 of 500,000 characters left per day". */
export function quotaLeft({ left, quota: { amount, unit, windowMs } }: QuotaBalance): string {
  const [name, seconds] = Object.entries(WINDOWS).find(([, length]) => windowMs % (1000 * length) === 0) ?? [
    'second',
    1,
  ];
  const times = windowMs / 1000 / seconds;
  return `${count(left)} of ${count(amount)} ${unit} left per ${times === 1 ? name : `${times} ${name}s`}`;
}

/** For finding a name whatever its case and accents. */
export function folded(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();
}

export function moment(time: number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
