import { readdirSync } from 'node:fs';
import { posix, resolve, sep } from 'node:path';
import { cached } from '../../core/collections.ts';
import { UsageError } from '../../core/errors.ts';
import { isKnownLanguage } from '../../core/language.ts';
import { isUri, statOf } from '../storage.ts';
import type { FoundInput } from './inputs.ts';
import { isSameLocale, LANGUAGE_SPELLINGS, languageNamed } from './language-names.ts';

const VARIABLE = /\{(\w+)\}/g;
const LANGUAGE_VARIABLE = /\{(?:lang_?|android)\}/;
/** How many inputs' outputs are looked for, to learn what the project calls a language. */
const INPUTS_SAMPLED = 50;

const PATH_PARTS: Readonly<Record<string, (path: string) => string>> = {
  path: (path) => path,
  dir: (path) => posix.dirname(path),
  name: (path) => posix.parse(path).name,
  ext: (path) => posix.extname(path).slice(1),
};

/** An output's path with variables in it, which gives a path for each input and language. */
export class OutputPattern {
  readonly #pattern: string;
  /** The project's own names for languages. */
  readonly #names = new Map<string, string>();
  #languages: readonly string[] = [];

  constructor(typed: string, languageCount: number) {
    const known = [...Object.keys(LANGUAGE_SPELLINGS), ...Object.keys(PATH_PARTS)];
    for (const [variable, name = ''] of typed.matchAll(VARIABLE)) {
      if (known.includes(name)) continue;
      const choices = known.map((other) => `{${other}}`).join(', ');
      throw new UsageError(`The output ${typed} holds ${variable}. Use one of: ${choices}.`);
    }
    const isFolder = typed.endsWith('/') || statOf(typed)?.isDirectory() || /^\w+:\/\/[^/]+$/.test(typed);
    const byLanguage = languageCount > 1 && !LANGUAGE_VARIABLE.test(typed) ? '{lang}/' : '';
    this.#pattern = isFolder ? `${typed.replace(/\/$/, '')}/${byLanguage}{path}` : typed;
  }

  /** Names each language as the settings do, else as an output that already exists does. */
  learnNames(declared: ReadonlyMap<string, string | undefined>, inputs: readonly FoundInput[]): void {
    this.#languages = [...declared.keys()];
    const existing = this.#existingNames(inputs.slice(0, INPUTS_SAMPLED));
    for (const [language, declaredName] of declared) {
      const usual = this.#spell(LANGUAGE_VARIABLE.exec(this.#pattern)?.[0].slice(1, -1) ?? 'lang', language);
      const fits = ([, tag]: [string, string]): boolean =>
        tag === language || (!declared.has(tag) && isSameLocale(tag, language));
      const name = declaredName ?? (existing.has(usual) ? undefined : [...existing].find(fits)?.[0]);
      if (name) this.#names.set(language, name);
    }
  }

  pathOf(path: string, language: string): string {
    const filled = this.#pattern.replace(VARIABLE, (_, name: string) => {
      return PATH_PARTS[name]?.(path) ?? this.#spell(name, language);
    });
    return filled.replace(/\/\.(?=\/)/g, '');
  }

  /** Those of the inputs that an earlier run wrote into the folder which is being translated. */
  earlierOutputs(found: readonly FoundInput[]): Set<FoundInput> {
    const listed = found.filter(({ how }) => how === 'folder' || how === 'glob');
    if (!/\{(?:path|name)\}/.test(this.#pattern) || !LANGUAGE_VARIABLE.test(this.#pattern)) return new Set();
    const words = new Set(listed.flatMap(({ path }) => path.split(/[/._]/).concat(path.split(/[/.]/))));
    const languages = [...words].filter((word) => /^[a-z]{2,3}(?:[-_@]|$)/i.test(word) && isKnownLanguage(word));
    const spellings = new Set([...languages, ...this.#names.keys()]);
    const names = new Map(listed.map((file) => [absolute(file.input.name), file]));
    // A page that only a translation has is no source either.
    const folders = /\{\w+\}\/\{path\}$/.test(this.#pattern)
      ? this.#languages.map((language) => absolute(this.pathOf('', language)) + sep)
      : [];
    const outputs = new Set(
      [...names].filter(([name]) => folders.some((folder) => name.startsWith(folder))).map(([, file]) => file),
    );
    if (outputs.size === listed.length) outputs.clear();
    for (const file of listed) {
      for (const language of spellings) {
        const output = names.get(absolute(this.pathOf(file.path, language)));
        if (output && output !== file) outputs.add(output);
      }
    }
    return outputs;
  }

  #spell(variable: string, language: string): string {
    return this.#names.get(language) ?? LANGUAGE_SPELLINGS[variable]?.(language) ?? '';
  }

  /** What stands in the language's place among the files and folders that are there, with the tag that it means. */
  #existingNames(inputs: readonly FoundInput[]): Map<string, string> {
    const names = new Map<string, string>();
    const listings = new Map<string, string[]>();
    for (const { path } of isUri(this.#pattern) ? [] : inputs) {
      const filled = this.#pattern.replace(VARIABLE, (variable, name: string) => PATH_PARTS[name]?.(path) ?? variable);
      const [before = '', after] = filled.split(LANGUAGE_VARIABLE);
      if (after === undefined) break;
      const folder = before.slice(0, before.lastIndexOf('/') + 1);
      const [prefix, suffix = ''] = [before.slice(folder.length), after.split('/')[0]];
      for (const entry of cached(listings, folder, () => entriesOf(folder || '.'))) {
        if (!entry.startsWith(prefix) || !entry.endsWith(suffix)) continue;
        const name = entry.slice(prefix.length, entry.length - suffix.length);
        const tag = /^(?:b\+)?[a-z]{2,3}(?:[-_+@]|$)/i.test(name) ? languageNamed(name) : undefined;
        if (tag) names.set(name, tag);
      }
    }
    return names;
  }
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** A path that does not depend on the working folder. Links in it are not followed. */
export function absolute(path: string): string {
  return isUri(path) ? path.replace(/^\w+/, (scheme) => scheme.toLowerCase()) : resolve(path);
}
