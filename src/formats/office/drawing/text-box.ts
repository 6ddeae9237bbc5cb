import type { XmlElement } from '../../kit/xml.ts';
import { ancestor, child } from '../markup.ts';
import { textOf } from '../text/nodes.ts';
import { type Extent, LINE_HEIGHT, type SizedParagraph } from './measure.ts';
import type { DrawingNodes } from './paragraph.ts';

const EMU_IN_A_POINT = 12_700;
const DEFAULT_SIZE = 1800;
const DEFAULT_INSETS = { lIns: 91_440, rIns: 91_440, tIns: 45_720, bIns: 45_720 };
const FITS = ['noAutofit', 'normAutofit', 'spAutoFit'];

/** What a shape inherits from, the nearest first. */
export interface Ancestry {
  /** The placeholders of its layout and its master. */
  readonly shapes: readonly XmlElement[];
  /** The master's text styles for it. */
  readonly styles?: XmlElement;
}

/** A percentage, which strict files write as `62.5%` and the others as `62500`. */
function fraction(written: string | undefined): number | undefined {
  if (written === undefined) return undefined;
  return Number.parseFloat(written) / (written.endsWith('%') ? 100 : 100_000);
}

function firstOf<Item, Value>(items: readonly Item[], get: (item: Item) => Value | undefined): Value | undefined {
  return items.map(get).find((value) => value !== undefined);
}

/** A shape's room for text, and the sizes that its text inherits. */
export class TextBox {
  readonly #shapes: readonly XmlElement[];
  readonly #bodies: readonly (XmlElement | undefined)[];
  readonly #lists: readonly (XmlElement | undefined)[];

  constructor(shape: XmlElement, { shapes, styles }: Ancestry) {
    this.#shapes = [shape, ...shapes];
    this.#bodies = this.#shapes.map((one) => child(one, 'txBody', 'bodyPr'));
    this.#lists = [...this.#shapes.map((one) => child(one, 'txBody', 'lstStyle')), styles];
  }

  get wraps(): boolean {
    return this.#body('wrap') !== 'none';
  }

  /** The element that says how its text fits it, if any does. */
  get fit(): XmlElement | undefined {
    return firstOf(this.#bodies, (body) => firstOf(FITS, (name) => child(body, name)));
  }

  get fontScale(): number {
    return fraction(this.fit?.attributes.fontScale) ?? 1;
  }

  /** Along its lines and across them, in points. Its columns count as one tall one. */
  get room(): Extent | undefined {
    const size = firstOf(this.#shapes, (shape) => child(shape, 'txXfrm', 'ext') ?? child(shape, 'spPr', 'xfrm', 'ext'));
    if (!size) return undefined;
    const inset = (side: keyof typeof DEFAULT_INSETS): number => Number(this.#body(side) ?? DEFAULT_INSETS[side]);
    const across =
      (Number(size.attributes.cx) * groupScale(size, 'cx') - inset('lIns') - inset('rIns')) / EMU_IN_A_POINT;
    const down = (Number(size.attributes.cy) * groupScale(size, 'cy') - inset('tIns') - inset('bIns')) / EMU_IN_A_POINT;
    const [width, height] = (this.#body('vert') ?? 'horz') === 'horz' ? [across, down] : [down, across];
    const columns = Number(this.#body('numCol') ?? 1);
    return width > 0 ? { width: width / columns, height: height * columns } : undefined;
  }

  size(paragraph: XmlElement, nodes: DrawingNodes): SizedParagraph {
    const own = child(paragraph, 'pPr');
    const level = `lvl${Number(own?.attributes.lvl ?? 0) + 1}pPr`;
    const levels = [own, ...this.#lists.map((list) => child(list, level))];
    const inherited = Number(firstOf(levels.slice(1), (one) => child(one, 'defRPr')?.attributes.sz) ?? DEFAULT_SIZE);
    const sizeOf = (properties: XmlElement | undefined): number => Number(properties?.attributes.sz ?? inherited) / 100;
    const runs = nodes.map((node) =>
      node.kind === 'text'
        ? { text: node.text, size: sizeOf(node.style.properties) }
        : { text: textOf([node]), size: sizeOf(child(paragraph, 'r', 'rPr')) },
    );
    const size = runs[0]?.size ?? sizeOf(child(paragraph, 'endParaRPr'));
    const spacing = (name: string): number | undefined => {
      const element = firstOf(levels, (one) => child(one, name));
      const points = child(element, 'spcPts')?.attributes.val;
      return points ? Number(points) / 100 / (size * LINE_HEIGHT) : fraction(child(element, 'spcPct')?.attributes.val);
    };
    return {
      runs,
      size,
      indent: Number(firstOf(levels, (one) => one?.attributes.marL) ?? 0) / EMU_IN_A_POINT,
      lineSpacing: spacing('lnSpc') ?? 1,
      gap: ((spacing('spcBef') ?? 0) + (spacing('spcAft') ?? 0)) * size * LINE_HEIGHT,
    };
  }

  #body(name: string): string | undefined {
    return firstOf(this.#bodies, (body) => body?.attributes[name]);
  }
}

/** A group stretches its shapes, and not their text. */
function groupScale(element: XmlElement, side: 'cx' | 'cy'): number {
  let scale = 1;
  for (let group = ancestor(element, 'grpSp'); group; group = ancestor(group, 'grpSp')) {
    const length = (name: string): number => Number(child(group, 'grpSpPr', 'xfrm', name)?.attributes[side]);
    if (length('ext') > 0 && length('chExt') > 0) scale *= length('ext') / length('chExt');
  }
  return scale;
}
