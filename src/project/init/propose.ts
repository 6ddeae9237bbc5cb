import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { glob } from 'tinyglobby';
import { parseLanguage, tryLanguage } from '../../core/language.ts';
import { parseTargets } from '../../engine/sources/source.ts';
import { type FoundEntry, findLocaleFiles, isLocaleFile } from './locale-files.ts';
import { findPages, isPage } from './pages.ts';

/** What is built, installed or kept for tests. */
const NOT_THE_PROJECTS =
  '**/{node_modules,vendor,Pods,venv,site-packages,dist,build,out,target,bin,obj,coverage,test,tests,__tests__,fixtures}/**';

export interface ProposalOptions {
  /** The source language. Default: English. */
  readonly from?: string;
  /** The target languages. Default: those that the project has translations in. */
  readonly to?: string | readonly string[];
}

export interface ConfigProposal {
  /** The text of a `wordferry.yaml`. */
  readonly text: string;
  /** How many entries it has under `files`. */
  readonly entries: number;
  readonly to: readonly string[];
}

/** Looks through a folder for the locale files and the pages of the usual frameworks. It writes nothing. */
export async function proposeConfig(folder = '.', options: ProposalOptions = {}): Promise<ConfigProposal> {
  const from = parseLanguage(options.from ?? 'en');
  const paths = (await glob('**', { cwd: folder, ignore: NOT_THE_PROJECTS })).sort();
  const found = [
    ...findLocaleFiles(paths.filter(isLocaleFile), from),
    ...findPages(folder, paths.filter(isPage), from),
  ];
  const entries = await Promise.all(found.map((entry) => withCatalogueLanguages(folder, entry, from)));
  const to = options.to ? parseTargets(options.to) : [...new Set(entries.flatMap(({ languages }) => languages))].sort();

  const quoted = (text: string): string =>
    /^[\w./][\w./-]*$/.test(text) && !/^(?:no|null|true|false|[\d.]+)$/.test(text) ? text : JSON.stringify(text);
  const list = (items: readonly string[]): string => `[${items.map(quoted).join(', ')}]`;
  const lines = entries.flatMap(({ input, output, exclude = [], languages }) => [
    `  - input: ${quoted(input)}`,
    `    output: ${quoted(output)}`,
    ...(exclude.length > 0 ? [`    exclude: ${list(exclude)}`] : []),
    ...(!options.to && languages.length > 0 && languages.length < to.length
      ? [`    to: ${list(languages.toSorted())}`]
      : []),
  ]);
  const targets = to.length > 0 ? `to: ${list(to)}` : 'to: [] # such as [de, es, ja]';
  return { text: [`from: ${quoted(from)}`, targets, 'files:', ...lines, ''].join('\n'), entries: entries.length, to };
}

/** A string catalogue has its languages inside it. */
async function withCatalogueLanguages(folder: string, entry: FoundEntry, from: string): Promise<FoundEntry> {
  if (entry.input !== entry.output) return entry;
  const text = await readFile(join(folder, entry.input), 'utf8');
  const names = text.matchAll(/"([a-z]{2,3}(?:-\w+)*)"\s*:\s*\{\s*"(?:stringUnit|variations|substitutions)"/g);
  const tags = Array.from(names, ([, name = '']) =>
    /^(?:one|two|few|mac)$/.test(name) ? undefined : tryLanguage(name),
  );
  return { ...entry, languages: [...new Set(tags)].flatMap((tag) => (tag && tag !== from ? tag : [])) };
}
