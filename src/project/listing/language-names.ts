import { baseLanguage, tryLanguage } from '../../core/language.ts';

/** Android before version 15 looks for these languages under their withdrawn codes, which later versions read too. */
const ANDROID_CODES: Readonly<Record<string, string>> = { he: 'iw', id: 'in', yi: 'ji' };

/** How each variable of an output's path spells a language, where the project has no name of its own for it. */
export const LANGUAGE_SPELLINGS: Readonly<Record<string, (language: string) => string>> = {
  lang: (language) => language,
  lang_: (language) => language.replaceAll('-', '_'),
  android: androidQualifier,
};

/** `es`, `pt-rBR`, or `b+zh+Hant` where there is more to say. */
function androidQualifier(language: string): string {
  const tag = language.replace(/^[a-z]+/, (base) => ANDROID_CODES[base] ?? base);
  return /^[a-z]{2}(?:-[A-Z]{2})?$/.test(tag) ? tag.replace('-', '-r') : `b+${tag.replaceAll('-', '+')}`;
}

/** The language that a file's or a folder's name spells, in any platform's way. */
export function languageNamed(name: string): string | undefined {
  const tag = name.startsWith('b+') ? name.slice(2).replaceAll('+', '-') : name.replace(/-r([A-Z]{2})$/, '-$1');
  return tag.includes('.') ? undefined : tryLanguage(tag);
}

/** Whether two tags are names of one locale, as `zh-Hans` and `zh-CN` are. `pt` and `pt-BR` are not. */
export function isSameLocale(a: string, b: string): boolean {
  const [first, second] = [a, b].map((tag) => tag.replace(/^no\b/, 'nb')) as [string, string];
  if (first === second) return true;
  // Chinese goes by its script on some platforms and by a region on others. Without either, it is simplified.
  const likely = (tag: string): string => new Intl.Locale(tag).maximize().toString();
  return baseLanguage(first) === 'zh' && likely(first) === likely(second);
}
