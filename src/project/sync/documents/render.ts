import { WordferryError } from '../../../core/errors.ts';
import type { Translation } from '../../../formats/format.ts';
import { type Edit, spliceWithin } from '../../../formats/kit/splice.ts';
import type { TextLayout } from '../../../formats/kit/text-document.ts';
import type { BlockList } from './blocks.ts';

/** The text of each block of a source, with a translation written into it. */
export function renderBlocks(
  { layout, blocks }: BlockList & { readonly layout: TextLayout },
  translation: Translation,
): string[] {
  const edits = layout.editsFor(translation);
  let next = 0;
  return blocks.map((block, at) => {
    const limit = blocks[at + 1]?.start ?? Number.POSITIVE_INFINITY;
    const inside: Edit[] = [];
    // What is inserted between two blocks on one line belongs to the first.
    for (let edit = edits[next]; edit && (edit.start < limit || edit.end === limit); edit = edits[++next])
      inside.push(edit);
    const end = Math.max(block.end, inside.at(-1)?.end ?? 0);
    if (end > limit) {
      const message =
        'Its format rewrites several texts together, so it cannot be updated in part. This is a bug in Wordferry.';
      throw new WordferryError(message, { code: 'not-updatable' });
    }
    return spliceWithin(layout.text, { start: Math.min(block.start, inside[0]?.start ?? block.start), end }, inside);
  });
}
