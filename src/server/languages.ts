import { LRUCache } from 'lru-cache';
import { tryLanguage } from '../core/language.ts';
import { invalid, StatusError } from './jobs/status.ts';

const tags = new LRUCache<string, string>({ max: 1000 });

/** The canonical tag for a request's language code. `field` names it in the error. */
export function languageIn(field: string, code: string | undefined): string {
  if (!code) throw invalid(`${field} is required. Give a language code, such as es.`);
  const known = tags.get(code);
  if (known) return known;
  const tag = code.length <= 40 && /^[\w-]+$/.test(code) ? tryLanguage(code) : undefined;
  if (!tag) {
    const message = `${field} is "${code.slice(0, 40)}", which is no language code. Use one such as es, pt-BR or zh-CN.`;
    throw new StatusError('INVALID_ARGUMENT', message, { field });
  }
  tags.set(code, tag);
  return tag;
}

/** Each language's name in `language`. */
export function languageNamer(field: string, language: string | undefined): (tag: string) => string | undefined {
  if (!language) return () => undefined;
  const names = new Intl.DisplayNames([languageIn(field, language), 'en'], { type: 'language' });
  return (tag) => names.of(tag);
}
