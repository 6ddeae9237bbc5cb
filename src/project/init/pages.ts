import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { sameLanguage } from '../../core/language.ts';
import { generatorFinder } from '../site/generators.ts';
import { statOf } from '../storage.ts';
import { type FoundEntry, groupByLanguage } from './locale-files.ts';

const DOCUSAURUS_DOCS = 'i18n/{lang}/docusaurus-plugin-content-docs/current';

export function isPage(path: string): boolean {
  return /\.mdx?$/.test(path);
}

/** The folders of pages in a project. `pages` are relative to `folder`. */
export function findPages(folder: string, pages: readonly string[], from: string): FoundEntry[] {
  const generatorOf = generatorFinder(folder);
  const roots = new Map<string, string | undefined>();
  for (const page of pages) {
    const generator = generatorOf(dirname(join(folder, page)));
    const root = generator && (relative(resolve(folder), generator.root).replaceAll(sep, '/') || '.');
    if (generator?.name === 'vitepress') roots.set(root ?? '.', undefined);
    else if (generator?.name === 'docusaurus')
      roots.set(posix.join(root ?? '.', 'docs'), posix.join(root ?? '.', DOCUSAURUS_DOCS));
    else if (generator)
      roots.set(
        posix.join(root ?? '.', generator.name === 'hugo' ? 'content' : 'docs'),
        generator.name === 'hugo' ? '' : undefined,
      );
    else if (page.startsWith('docs/')) roots.set('docs', undefined);
    else if (/(?:^|\/)src\/content\/docs\//.test(page))
      roots.set(page.replace(/(?<=content\/docs)\/.*/, ''), undefined);
  }
  return [...roots]
    .filter(([root]) => statOf(join(folder, root))?.isDirectory())
    .map(([root, place]) => (place ? elsewhere(root, place, pages) : inside(root, pages, from, place === '')));
}

/** Docusaurus keeps each language's pages in a folder of its own, beside the source's. */
function elsewhere(root: string, place: string, pages: readonly string[]): FoundEntry {
  const [before = '', after = ''] = place.split('{lang}');
  const names = pages
    .filter((page) => page.startsWith(before) && page.includes(after))
    .map((page) => `${page.slice(before.length).split('/')[0]}/`);
  return {
    input: `${root}/**/*.{md,mdx}`,
    output: `${place}/{path}`,
    languages: [...(groupByLanguage(names).get('{lang}/')?.keys() ?? [])],
  };
}

/** Translations lie in a folder for each language, or beside their source as `page.de.md`. */
function inside(root: string, pages: readonly string[], from: string, prefersSuffix: boolean): FoundEntry {
  const below = pages
    .filter((page) => root === '.' || page.startsWith(`${root}/`))
    .map((page) => posix.relative(root, page));
  const all = new Set(below);
  const [folders, suffixes] = [new Map<string, string>(), new Map<string, string>()];
  for (const [pattern, names] of groupByLanguage(below)) {
    // A folder such as "it" or "id" is a language only if it repeats a page.
    const isTranslated = names.size > 1 || all.has(pattern.replace(/^\{lang\}\/|\.\{lang\}/, '')) || names.has(from);
    const found = pattern.startsWith('{lang}/') ? folders : /\.\{lang\}\.mdx?$/.test(pattern) ? suffixes : undefined;
    if (isTranslated) for (const [tag, name] of names) found?.set(tag, name);
  }
  const others = (names: ReadonlyMap<string, string>): string[] =>
    [...names.keys()].filter((tag) => !sameLanguage(tag, from));
  const globBelow = (path: string): string => posix.join(path, '**/*.{md,mdx}');
  if (suffixes.size > folders.size || (prefersSuffix && folders.size === 0)) {
    const exclude = Array.from(suffixes.values(), (name) => `**/*.${name}.*`);
    return {
      input: globBelow(root),
      output: posix.join(root, '{dir}/{name}.{lang}.{ext}'),
      exclude,
      languages: others(suffixes),
    };
  }
  const source = [...folders].find(([tag]) => sameLanguage(tag, from))?.[1];
  const exclude = source ? [] : [...folders.values(), ...(root === '.' ? ['node_modules'] : [])];
  return {
    input: globBelow(posix.join(root, source ?? '')),
    output: posix.join(root, '{lang}/{path}'),
    exclude,
    languages: others(folders),
  };
}
