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
} as const satisfies OptionSchema;
