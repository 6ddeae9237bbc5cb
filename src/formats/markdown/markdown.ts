import type { Format } from '../format.ts';
import { decodeOptions, readText } from '../kit/decode.ts';
import { checkSize } from '../kit/input.ts';
import { Skeleton } from '../kit/markup/skeleton.ts';
import { keepAnchors } from './anchors.ts';
import { findFrontMatter } from './front-matter.ts';
import { MAX_MARKDOWN_BYTES } from './limits.ts';
import { MdxCheck } from './mdx-faults.ts';
import { likelyLabels, parseMarkdown } from './parse.ts';
import { Reader } from './reader.ts';
import type { Node } from './tree.ts';
import type { Syntax } from './write/escape.ts';

interface Body {
  readonly skeleton: Skeleton;
  readonly headings: readonly Node[];
  /** The labels that it turned out to define. */
  readonly labels: ReadonlySet<string>;
  readonly mdxCheck: MdxCheck | undefined;
}

function format(mdx: boolean): Format {
  return {
    async read(input, context) {
      checkSize(input, MAX_MARKDOWN_BYTES);
      const decoded = await readText(input, decodeOptions(context));
      const source = decoded.text;
      const frontMatter = findFrontMatter(source);
      const start = frontMatter?.end ?? 0;
      const readKnowing = (labels: ReadonlySet<string>): Body =>
        readBody(new Skeleton(input.name, decoded), start, { source, mdx, labels });

      const guess = likelyLabels(source.slice(start));
      const first = readKnowing(guess);
      const wasRight = first.labels.size === guess.size && [...guess].every((label) => first.labels.has(label));
      const { skeleton, headings, mdxCheck } = wasRight ? first : readKnowing(first.labels);

      await frontMatter?.read(skeleton, context);
      mdxCheck?.warn(context);
      if (context.options.headingAnchors !== 'none') keepAnchors(skeleton, headings, context.options);
      return skeleton.document();
    },
  };
}

/** Reads each window as it is parsed, so the tree is never held whole and a limit is met as soon as it is passed. */
function readBody(skeleton: Skeleton, start: number, syntax: Syntax): Body {
  const reader = new Reader(skeleton, syntax);
  const mdxCheck = syntax.mdx ? new MdxCheck(skeleton) : undefined;
  const labels = new Set<string>();
  for (const window of parseMarkdown(skeleton, start, syntax)) {
    reader.readBlocks(window.nodes);
    mdxCheck?.see(window.nodes);
    for (const label of window.labels) labels.add(label);
  }
  return { skeleton, headings: reader.headings, labels, mdxCheck };
}

export const markdownFormat = format(false);
export const mdxFormat = format(true);
