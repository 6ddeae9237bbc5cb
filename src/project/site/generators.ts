import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { cached } from '../../core/collections.ts';
import type { FormatOptions } from '../../formats/format.ts';
import { statOf } from '../storage.ts';

/** The program that builds a site from some pages. */
export interface SiteGenerator {
  readonly name: 'vitepress' | 'mkdocs' | 'docusaurus' | 'hugo';
  /** The absolute path of the folder that has its config. */
  readonly root: string;
  /** How it names and reads the anchors of headings. */
  readonly options: Pick<FormatOptions, 'anchorStyle' | 'anchorSlugs'>;
}

const CONFIG_FILES: Readonly<Record<SiteGenerator['name'], readonly string[]>> = {
  vitepress: ['.vitepress'],
  mkdocs: ['mkdocs.yml', 'mkdocs.yaml'],
  docusaurus: ['docusaurus.config.js', 'docusaurus.config.ts', 'docusaurus.config.mjs'],
  hugo: ['hugo.toml', 'hugo.yaml', 'hugo.yml', 'hugo.json', 'config/_default'],
};

/** Gives a function that finds the generator of a folder's pages, by the nearest config at or above it in the project. */
export function generatorFinder(projectFolder: string): (folder: string) => SiteGenerator | undefined {
  const top = resolve(projectFolder);
  const known = new Map<string, SiteGenerator | null>();
  const find = (folder: string): SiteGenerator | null =>
    cached(
      known,
      folder,
      () => generatorAt(folder) ?? (folder === top || dirname(folder) === folder ? null : find(dirname(folder))),
    );
  return (folder) => find(resolve(folder)) ?? undefined;
}

function generatorAt(root: string): SiteGenerator | undefined {
  for (const [name, files] of Object.entries(CONFIG_FILES) as [SiteGenerator['name'], string[]][]) {
    const config = files.map((file) => join(root, file)).find((path) => statOf(path));
    if (config) return { name, root, options: anchorOptionsOf(name, config) };
  }
  return undefined;
}

function anchorOptionsOf(name: SiteGenerator['name'], config: string): SiteGenerator['options'] {
  if (name !== 'mkdocs')
    return { anchorStyle: 'attribute', anchorSlugs: name === 'vitepress' ? 'vitepress' : 'github' };
  // MkDocs reads {#id} only with this extension, or with the bundle that holds it.
  const readsAttributes = /^[^#\n]*\b(?:attr_list|extra\s*$(?<=-.*))/m.test(readFileSync(config, 'utf8'));
  return { anchorStyle: readsAttributes ? 'attribute' : 'html', anchorSlugs: 'mkdocs' };
}
