import { decodeOptions, readText } from '../decode.ts';
import type { Format } from '../format.ts';
import { checkSize } from '../input.ts';
import { Skeleton } from '../markup/skeleton.ts';
import { keepAnchors } from './anchors.ts';
import { readFrontMatter } from './front-matter.ts';
import { MAX_MARKDOWN_BYTES } from './limits.ts';
import { warnOfInvalidMdx } from './mdx-faults.ts';
import { parseMarkdown } from './parse.ts';
import { Reader } from './reader.ts';

function format(mdx: boolean): Format {
  return {
    async read(input, context) {
      checkSize(input, MAX_MARKDOWN_BYTES);
      const skeleton = new Skeleton(input.name, await readText(input, decodeOptions(context)));
      const { source } = skeleton;
      const bodyStart = await readFrontMatter(skeleton, context);
      const { nodes, labels } = parseMarkdown(skeleton, bodyStart, mdx);
      const reader = new Reader(skeleton, { source, mdx, labels });
      reader.readBlocks(nodes);
      if (mdx) warnOfInvalidMdx(skeleton, nodes, context);
      const { headingAnchors = 'linked' } = context.options;
      if (headingAnchors !== 'none') keepAnchors(skeleton, reader.headings, headingAnchors);
      return skeleton.document();
    },
  };
}

export const markdownFormat = format(false);
export const mdxFormat = format(true);
