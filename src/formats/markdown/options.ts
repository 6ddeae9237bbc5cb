import type { OptionSchema } from '../option.ts';

export const MARKDOWN_OPTIONS = {
  /**
   * Markdown and AsciiDoc: the translated headings that keep their old anchor. `linked`, the default for a lone file, takes those
   * that it links to itself. `all`, the default for several, serves links from other pages too.
   */
  headingAnchors: {
    type: 'choice',
    choices: ['linked', 'all', 'none'],
    description: 'Markdown, AsciiDoc: the headings that keep their old anchor',
  },
  /** Markdown: how a kept anchor is written: `<a id="…">` or `{#…}`. Default: as the page or its site's generator shows. */
  anchorStyle: {
    type: 'choice',
    choices: ['html', 'attribute'],
    description: 'Markdown: write a kept anchor as <a id> or as {#id} (default: detected)',
  },
  /** Markdown: whose rule makes an anchor of a heading's words. Default: the generator's in a project, else GitHub's. */
  anchorSlugs: {
    type: 'choice',
    choices: ['github', 'mkdocs', 'vitepress'],
    description: "Markdown: whose rule makes an anchor of a heading's words (default: detected)",
  },
} as const satisfies OptionSchema;
