import type { Format } from '../format.ts';
import { readLineMarkup } from '../kit/markup/lines.ts';
import { BlockReader } from './blocks.ts';
import { Names } from './names.ts';

/** reStructuredText, with the directives and roles of Sphinx. */
export const rstFormat: Format = {
  async read(input, context) {
    const skeleton = await readLineMarkup(input, context);
    new BlockReader(skeleton, new Names(skeleton.source), context).read();
    return skeleton.document();
  },
};
