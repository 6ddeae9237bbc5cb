import { LRUCache } from 'lru-cache';
import { UsageError } from './errors.ts';

let englishNames: Intl.DisplayNames | undefined;

function knownName(tag: string): string | undefined {
  englishNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return englishNames.of(tag);
}

/** A job asks for the same few tags once for each file. */
const canonicalTags = new LRUCache<string, string>({ max: 500 });

/** The canonical BCP 47 tag for one as people type it (`PT_br`, `en_US.UTF-8`, `sr@latin`), if it is well formed. */
export function tryLanguage(typed: string): string | undefined {
  const tag = canonicalTags.get(typed) ?? canonicalTag(typed);
  if (tag) canonicalTags.set(typed, tag);
  return tag;
}

function canonicalTag(typed: string): string | undefined {
  const [, base = '', modifier] = /^([^.@]*)(?:\.[\w-]+)?(?:@(\w+))?$/.exec(typed.trim()) ?? [];
  const [language = '', ...rest] = base.split(/[-_]/);
  if (!/^[a-z]{2,3}$/i.test(language)) return undefined;
  const script = { latin: 'Latn', cyrillic: 'Cyrl' }[modifier?.toLowerCase() ?? ''];
  try {
    return Intl.getCanonicalLocales([language, ...(script ? [script] : []), ...rest].join('-'))[0];
  } catch {
    return undefined;
  }
}

export function parseLanguage(typed: string): string {
  const tag = tryLanguage(typed);
  if (tag) return tag;
  throw new UsageError(`"${typed}" is not a language tag. Use one such as es, pt-BR or zh-Hans.`);
}

/** Whether the tag names a real language, and not merely has the shape of one, as `pos` or `key` have. */
export function isKnownLanguage(typed: string): boolean {
  const tag = tryLanguage(typed);
  return tag !== undefined && knownName(baseLanguage(tag)) !== undefined;
}

export function languageName(tag: string): string {
  return knownName(tag) ?? tag;
}

export function baseLanguage(tag: string): string {
  return tag.split('-', 1)[0] ?? tag;
}

const scripts = new Map<string, string | undefined>();

/** The script that the tag names or implies, such as `Hant` for `zh-TW`. */
export function scriptOf(tag: string): string | undefined {
  if (!scripts.has(tag)) scripts.set(tag, new Intl.Locale(tag).maximize().script);
  return scripts.get(tag);
}

const RIGHT_TO_LEFT = new Set(['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Samr', 'Syrc', 'Thaa']);

export function isRightToLeft(tag: string): boolean {
  return RIGHT_TO_LEFT.has(scriptOf(tag) ?? '');
}

// Services disagree on these names for what is, to a reader, one language.
const SYNONYMS: Readonly<Record<string, string>> = { no: 'nb', tl: 'fil' };

function commonBase(tag: string): string {
  const base = baseLanguage(tag);
  return SYNONYMS[base] ?? base;
}

/** The same language in the same script, whatever the region. */
export function sameLanguage(a: string, b: string): boolean {
  return a === b || (commonBase(a) === commonBase(b) && scriptOf(a) === scriptOf(b));
}

/** The offered tag that serves `wanted` best: itself, its region, no region, then another region. Never another script. */
export function closestLanguage(wanted: string, offered: Iterable<string>): string | undefined {
  const tags = [...offered];
  if (tags.includes(wanted)) return wanted;
  const candidates = tags.filter((tag) => sameLanguage(tag, wanted));
  const regionOf = (tag: string): string | undefined => new Intl.Locale(tag).region;
  const likelyRegion = new Intl.Locale(wanted).maximize().region;
  return (
    candidates.find((tag) => regionOf(tag) === regionOf(wanted)) ??
    candidates.find((tag) => regionOf(tag) === undefined) ??
    candidates.find((tag) => regionOf(tag) === likelyRegion) ??
    candidates[0]
  );
}

/** A direction of translation. With no source, the provider detects it. */
export interface LanguagePair {
  readonly source: string | undefined;
  readonly target: string;
}
