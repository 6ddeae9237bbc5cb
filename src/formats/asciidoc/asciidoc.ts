import type { Format } from '../format.ts';
import { linesIn, readLineMarkup } from '../kit/markup/lines.ts';
import { Anchors } from './anchors.ts';
import { BlockReader } from './blocks.ts';

/** AsciiDoc, as Asciidoctor reads it. Included files are not followed. */
export const asciidocFormat: Format = {
  async read(input, context) {
    const skeleton = await readLineMarkup(input, context);
    const anchors = new Anchors(skeleton);
    new BlockReader({ skeleton, anchors, context }, linesIn(skeleton.source)).read();
    const { headingAnchors = 'linked' } = context.options;
    if (headingAnchors !== 'none') anchors.keep(headingAnchors);
    return skeleton.document();
  },
};
