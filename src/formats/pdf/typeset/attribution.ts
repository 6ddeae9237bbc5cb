import { BoxIndex } from '../box-index.ts';
import { rgbPaint } from '../content/paint.ts';
import { heightOf, inflate, rotation, transformBox, widthOf } from '../geometry.ts';
import { lineBox } from '../layout/letters.ts';
import { type Block, blocksOf, type PageLayout, type Style } from '../layout/model.ts';
import { leastBy } from '../lists.ts';

const STYLE: Style = { family: 'sans', bold: false, italic: false, size: 7, rise: 0, paint: rgbPaint(0x666666) };
const MARGIN = 20;
/** The baselines to try, from the page's edge inwards. */
const DEPTHS = [12, 8, 4, 18, 24, 32, 40];

/** A block for the attribution, in the emptiest strip of the bottom margin, else of the top one. */
export function attributionBlock(text: string, { view, regions, obstacles }: PageLayout): Block {
  const written = blocksOf(regions).map((block) => transformBox(block, rotation(block.angle)));
  const index = new BoxIndex([...written, ...obstacles.filter((box) => heightOf(box) < 0.9 * heightOf(view))]);
  const margin = Math.min(MARGIN, 0.05 * widthOf(view));
  const strip = (baseline: number): Block['lines'][0] => lineBox(margin, view.right - margin, baseline, STYLE.size);
  const baselines = [...DEPTHS.map((depth) => view.bottom - depth), ...DEPTHS.map((depth) => depth + STYLE.size)];
  const line = strip(leastBy(baselines, (baseline) => index.within(inflate(strip(baseline), 0, 1)).length) ?? 0);
  return {
    ...line,
    lines: [line],
    column: line,
    angle: 0,
    alignment: 'centre',
    isRightToLeft: false,
    isHidden: false,
    ...{
      runs: [{ text: text.replace(/\s+/g, ' ').replace(/\p{Cc}/gu, ''), style: STYLE }],
      style: STYLE,
      sample: { text: '', width: 0 },
    },
    glyphs: [],
    shapes: [],
    covers: [],
  };
}
