import { posix } from 'node:path';
import { cached } from '../../core/collections.ts';
import { isKnownLanguage, sameLanguage } from '../../core/language.ts';
import { languageNamed } from '../listing/language-names.ts';

/** An entry for `files`, and the languages that it has translations in already. */
export interface FoundEntry {
  readonly input: string;
  readonly output: string;
  readonly exclude?: readonly string[];
  readonly languages: readonly string[];
}

/** Formats that hold nothing but messages, and those that do only in a folder that is named for it. */
const ALWAYS_MESSAGES = /\.(?:arb|ftl|po|pot|xlf|xliff|strings|stringsdict|xcstrings|resx|resw)$/;
const MAYBE_MESSAGES = /\.(?:jsonc?|ya?ml|toml|ini|properties|php|[cm]?js|ts|xml)$/;
const LOCALE_FOLDER =
  /(?:^|[/_.-])(?:locales?|locali[sz]ations?|i18n|l10n|lang(?:uage)?s?|translations?|messages|intl|dictionaries)(?:[/_.-]|$)/i;
const LANGUAGE = String.raw`[a-z]{2}(?:[-_](?:[A-Z][a-z]{3}|r?[A-Za-z]{2}|\d{3})){0,2}(?:@latin)?|fil|b\+[\w+]+`;
/** A language as a folder, as `values-de` or `de.lproj`, or as the end of a file's name. */
const IN_FOLDER = new RegExp(`(?<=(?:^|/)(?:values-)?)(?:${LANGUAGE})(?=(?:\\.lproj)?/)`, 'g');
const IN_NAME = new RegExp(`(?<=^|[/._-])(?:${LANGUAGE})(?=\\.\\w+$)`, 'g');

/** The language of each of some paths that differ only in that, by the path with `{lang}` in its place. */
export function groupByLanguage(paths: readonly string[]): Map<string, Map<string, string>> {
  const groups = new Map<string, Map<string, string>>();
  for (const path of paths) {
    const matches = [...path.matchAll(IN_FOLDER), ...path.matchAll(IN_NAME)];
    const match = matches.findLast(([name]) => isKnownLanguage(languageNamed(name) ?? ''));
    if (!match) continue;
    const pattern = `${path.slice(0, match.index)}{lang}${path.slice(match.index + match[0].length)}`;
    cached(groups, pattern, () => new Map()).set(languageNamed(match[0]) as string, match[0]);
  }
  return groups;
}

export function isLocaleFile(path: string): boolean {
  return (
    ALWAYS_MESSAGES.test(path) ||
    (MAYBE_MESSAGES.test(path) &&
      (LOCALE_FOLDER.test(path) || /(?:^|\/)values[^/]*\/\w*strings\w*\.xml$|\.properties$/.test(path)))
  );
}

/** The project's source files of messages. `paths` are those for which `isLocaleFile` holds. */
export function findLocaleFiles(paths: readonly string[], from: string): FoundEntry[] {
  const all = new Set(paths);
  const entries = new Map<string, FoundEntry>();
  const add = (entry: FoundEntry): void => {
    const languages = new Set([...(entries.get(entry.input)?.languages ?? []), ...entry.languages]);
    entries.set(entry.input, { ...entry, languages: [...languages] });
  };
  const groups = groupByLanguage(paths);
  for (const [pattern, names] of groups) {
    const source = names.get(from) ?? [...names].find(([tag]) => sameLanguage(tag, from))?.[1];
    const input = templateOf(pattern, all) ?? (source && pattern.replace('{lang}', source));
    if (!input) continue;
    const languages = [...names].filter(([tag, name]) => tag !== from && name !== source).map(([tag]) => tag);
    const output = pattern
      .replace('values-{lang}', 'values-{android}')
      .replace('{lang}', usesUnderscores(pattern, names) ? '{lang_}' : '{lang}');
    // A folder for each language may gain files, so the folder is listed.
    const [, folder] = /^(.*\{lang_?\})\/.+\.(?!po$)\w+$/.exec(output) ?? [];
    const isFolder = folder && source && input === pattern.replace('{lang}', source);
    add(
      isFolder
        ? { input: folder.replace(/\{lang_?\}/, source), output: `${folder}/{path}`, languages }
        : { input, output, languages },
    );
  }
  for (const path of paths) {
    const output = entries.has(path) || groupByLanguage([path]).size > 0 ? undefined : outputOfTemplate(path);
    if (output) add({ input: path, output, languages: [] });
  }
  return [...entries.values()];
}

/** A source whose name has no language, such as `values/strings.xml`, `messages.properties` or `app.pot`. */
function templateOf(pattern: string, paths: ReadonlySet<string>): string | undefined {
  const bare = pattern.replace(/[._-]\{lang\}/, '').replace('{lang}.lproj', 'Base.lproj');
  if (!pattern.endsWith('.po')) return paths.has(bare) ? bare : undefined;
  const folder = pattern.slice(0, pattern.lastIndexOf('/', pattern.indexOf('{lang}')) + 1);
  const templates = [...paths].filter((path) => path.endsWith('.pot') && path.startsWith(folder));
  return (
    templates.find((path) => posix.basename(path) === `${posix.basename(bare)}t`) ??
    (templates.length === 1 ? templates[0] : undefined)
  );
}

/** Where the translations of a source go that has none yet, by the custom of its format. */
function outputOfTemplate(path: string): string | undefined {
  if (path.endsWith('.xcstrings')) return path;
  if (path.endsWith('.pot')) return posix.join(posix.dirname(path), '{lang_}.po');
  if (/(?:^|\/)values\//.test(path)) return path.replace(/(?<=^|\/)values\//, 'values-{android}/');
  if (/(?:^|\/)messages\.properties$/.test(path)) return path.replace(/\.\w+$/, '_{lang_}$&');
  return /\.(?:resx|xlf)$/.test(path) ? path.replace(/\.\w+$/, '.{lang}$&') : undefined;
}

function usesUnderscores(pattern: string, names: ReadonlyMap<string, string>): boolean {
  const spelled = [...names.values()];
  const isCustom = /\.(?:po|arb|properties)$|_locales\//.test(pattern);
  return spelled.some((name) => name.includes('_')) || (isCustom && !spelled.some((name) => name.includes('-')));
}
