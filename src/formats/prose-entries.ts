import { CSV_OPTIONS } from './csv/options.ts';
import type { FormatEntry } from './format.ts';
import { BILINGUAL_OPTIONS, TEXT_OPTIONS } from './kit/options.ts';
import { MARKDOWN_OPTIONS } from './markdown/options.ts';

export const PROSE_FORMATS: readonly FormatEntry[] = [
  {
    name: 'text',
    extensions: ['txt'],
    mimeTypes: ['text/plain'],
    options: TEXT_OPTIONS,
    load: async () => (await import('./text/text.ts')).textFormat,
  },
  {
    name: 'html',
    extensions: ['html', 'htm', 'xhtml'],
    mimeTypes: ['text/html', 'application/xhtml+xml'],
    options: TEXT_OPTIONS,
    load: async () => (await import('./html/html.ts')).htmlFormat,
  },
  {
    name: 'markdown',
    extensions: ['md', 'markdown', 'mdown', 'mkd', 'mdoc'],
    mimeTypes: ['text/markdown'],
    options: { ...TEXT_OPTIONS, ...MARKDOWN_OPTIONS },
    load: async () => (await import('./markdown/markdown.ts')).markdownFormat,
  },
  {
    name: 'mdx',
    extensions: ['mdx'],
    mimeTypes: ['text/mdx'],
    options: { ...TEXT_OPTIONS, ...MARKDOWN_OPTIONS },
    load: async () => (await import('./markdown/markdown.ts')).mdxFormat,
  },
  {
    name: 'rst',
    extensions: ['rst'],
    mimeTypes: ['text/x-rst', 'text/prs.fallenstein.rst'],
    options: { ...TEXT_OPTIONS, ...MARKDOWN_OPTIONS },
    load: async () => (await import('./rst/rst.ts')).rstFormat,
  },
  {
    name: 'asciidoc',
    extensions: ['adoc', 'asciidoc'],
    mimeTypes: ['text/asciidoc', 'text/x-asciidoc'],
    options: { ...TEXT_OPTIONS, ...MARKDOWN_OPTIONS },
    load: async () => (await import('./asciidoc/asciidoc.ts')).asciidocFormat,
  },
  {
    name: 'srt',
    extensions: ['srt'],
    mimeTypes: ['application/x-subrip'],
    options: { ...TEXT_OPTIONS, ...BILINGUAL_OPTIONS },
    load: async () => (await import('./subtitles/bilingual.ts')).bilingualSrt,
  },
  {
    name: 'vtt',
    extensions: ['vtt'],
    mimeTypes: ['text/vtt'],
    options: { ...TEXT_OPTIONS, ...BILINGUAL_OPTIONS },
    load: async () => (await import('./subtitles/bilingual.ts')).bilingualVtt,
  },
  {
    name: 'ass',
    extensions: ['ass', 'ssa'],
    mimeTypes: ['text/x-ssa', 'text/x-ass'],
    options: { ...TEXT_OPTIONS, ...BILINGUAL_OPTIONS },
    load: async () => (await import('./subtitles/bilingual.ts')).bilingualAss,
  },
  {
    name: 'csv',
    extensions: ['csv'],
    mimeTypes: ['text/csv'],
    options: { ...TEXT_OPTIONS, ...CSV_OPTIONS },
    load: async () => (await import('./csv/csv.ts')).csvFormat,
  },
  {
    name: 'tsv',
    extensions: ['tsv'],
    mimeTypes: ['text/tab-separated-values'],
    options: { ...TEXT_OPTIONS, ...CSV_OPTIONS },
    load: async () => (await import('./csv/csv.ts')).tsvFormat,
  },
];
