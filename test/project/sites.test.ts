// Builds translated sites with the real generators, and follows every link in what they build.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { configFor, projectWith } from '../support/project.ts';

const PAGES = {
  'docs/index.md':
    '# Harbour\n\nRead [the answers](guide/faq.md#q-a), [the title](guide/faq.md#questions) and [the notes](notes.md).\n',
  'docs/notes.md': '# Notes\n\nThey stay in English.\n',
  'docs/guide/faq.md': [
    '# Questions',
    '## Q & A',
    '![A house](./house.png) stands on [the quay](../index.md). See [below](#cafe-prices).',
    '## Café prices',
    '```md\n![A sample](./house.png)\n```\n',
  ].join('\n\n'),
  'docs/guide/house.png': 'png',
};

async function translated(files) {
  const config = configFor('docs', 'docs/{lang}/{path}', '    exclude: [notes.md]\n');
  const project = projectWith({ 'wordferry.yaml': config, ...PAGES, ...files });
  expect(await project.sync()).toMatchObject({ status: 'done', warnings: [] });
  expect(project.read('docs/de/guide/faq.md')).toContain('```md\n![A sample](./house.png)\n```');
  return project;
}

async function warningsOf(command, args, cwd) {
  const { stdout, stderr } = await promisify(execFile)(command, args, { cwd });
  return `${stdout}${stderr}`.split('\n').filter((line) => /warn|dead link|does not contain/i.test(line));
}

/** The addresses in the built pages below `de` that lead to no file, or to no anchor in it. */
function deadLinks(site) {
  const pages = readdirSync(join(site, 'de'), { recursive: true }).filter((name) => name.endsWith('.html'));
  expect(pages).toHaveLength(2);
  return pages.flatMap((page) => {
    const html = readFileSync(join(site, 'de', page), 'utf8');
    return Array.from(html.matchAll(/<(?:a|img)\s[^>]*?(?:href|src)="([^":]+)"/g), ([, address]) => address).filter(
      (address) => {
        const { pathname, hash } = new URL(address, `http://localhost/de/${page}`);
        const file = [join(site, pathname, 'index.html'), join(site, pathname)].find(existsSync);
        return (
          !file ||
          (hash.length > 1 && !readFileSync(file, 'utf8').includes(`id="${decodeURIComponent(hash.slice(1))}"`))
        );
      },
    );
  });
}

it.each([
  ['with', 'markdown_extensions: [attr_list]\n'],
  ['without', ''],
])(
  'MkDocs builds a translated site strictly, %s attr_list',
  async (_, extensions) => {
    const project = await translated({ 'mkdocs.yml': `site_name: Harbour\n${extensions}` });
    expect(await warningsOf('mkdocs', ['build', '--strict'], project.root)).toEqual([]);
    expect(deadLinks(project.at('site'))).toEqual([]);
  },
  120_000,
);

it('VitePress builds a translated site, whose links stay in their language', async () => {
  const project = await translated({
    'docs/.vitepress/config.mjs': 'export default {};\n',
    'docs/index.md': `${PAGES['docs/index.md']}\nGo to [the prices](/guide/faq#cafe-prices).\n\n<<< ./guide/sample.sh\n`,
    'docs/guide/sample.sh': 'ferry --list\n',
  });
  expect(project.read('docs/de/index.md')).toMatch(
    /\(guide\/faq\.md#q-a\).*\(\.\.\/notes\.md\).*\(\/de\/guide\/faq#cafe-prices\)/s,
  );
  symlinkSync(resolve('node_modules'), project.at('node_modules'));
  const vitepress = resolve('node_modules/vitepress/bin/vitepress.js');
  expect(await warningsOf(process.execPath, [vitepress, 'build', 'docs'], project.root)).toEqual([]);
  expect(deadLinks(project.at('docs/.vitepress/dist'))).toEqual([]);
}, 240_000);
