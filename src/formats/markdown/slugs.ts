import { slug } from 'github-slugger';
import type { FormatOptions } from '../format.ts';

interface SlugRule {
  slugOf(words: string): string;
  /** Stands before the number of an anchor that is taken already. */
  readonly joint: string;
}

const RULES: Readonly<Record<NonNullable<FormatOptions['anchorSlugs']>, SlugRule>> = {
  github: { slugOf: (words) => slug(words), joint: '-' },
  // Python-Markdown drops all that is not ASCII, and joins the words that are left.
  mkdocs: {
    slugOf: (words) =>
      withoutAccents(words)
        .replace(/[^\w\s-]/g, '')
        .trim()
        .replace(/[\s-]+/g, '-'),
    joint: '_',
  },
  // VitePress takes each run of punctuation for a space, and lets no anchor start with a digit.
  vitepress: {
    slugOf: (words) =>
      withoutAccents(words)
        .split(/[\s!-/:-@[-`{-~‘’“”]+/)
        .filter(Boolean)
        .join('-')
        .replace(/^\d/, '_$&'),
    joint: '-',
  },
};

/** Gives a function that makes the anchors of one page's headings, in their order. */
export function sluggerFor(name: FormatOptions['anchorSlugs'] = 'github'): (words: string) => string {
  const { slugOf, joint } = RULES[name];
  const repeats = new Map<string, number>();
  return (words) => {
    const first = slugOf(words);
    let anchor = first;
    while (repeats.has(anchor)) {
      repeats.set(first, (repeats.get(first) ?? 0) + 1);
      anchor = `${first}${joint}${repeats.get(first)}`;
    }
    repeats.set(anchor, 0);
    return anchor;
  };
}

function withoutAccents(words: string): string {
  return words
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}
