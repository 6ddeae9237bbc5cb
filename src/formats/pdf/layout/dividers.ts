import { BoxIndex } from '../box-index.ts';
import { WHITE } from '../content/paint.ts';
import type { Shape } from '../content/scene.ts';
import { type Box, centreOf, edgesOf, heightOf, middleOf, pointBox, widthOf } from '../geometry.ts';
import { leastBy } from '../lists.ts';
import type { Span } from './model.ts';

/** How far to either side of an edge its colours are compared. */
const PROBE = 0.8;
/** More than this are a drawing, in which comparing each with those under it would take too long. */
const MOST_FILLS = 5000;

/** The edges of filled rectangles that a reader sees: those with another colour on each side. */
export function visibleEdges(shapes: readonly Shape[]): Box[] {
  const fills = shapes.filter(({ kind }) => kind === 'fill').map((shape, order) => ({ ...shape, order }));
  if (fills.length > MOST_FILLS) return fills.flatMap(edgesOf);
  const index = new BoxIndex(fills);
  const colourAt = (x: number, y: number): number =>
    leastBy(index.within(pointBox(x, y)), ({ order }) => -order)?.paint.rgb ?? WHITE;
  return fills.flatMap(edgesOf).filter((edge) => {
    const [x, y] = [centreOf(edge), middleOf(edge)];
    const [across, down] = widthOf(edge) > 0 ? [0, PROBE] : [PROBE, 0];
    return colourAt(x - across, y - down) !== colourAt(x + across, y + down);
  });
}

/** The rules and edges that part a frame's text. */
export class Dividers {
  readonly #level: BoxIndex<Box>;
  readonly #upright: BoxIndex<Box>;

  constructor(lines: readonly Box[]) {
    this.#level = new BoxIndex(lines.filter((line) => widthOf(line) > heightOf(line)));
    this.#upright = new BoxIndex(lines.filter((line) => widthOf(line) <= heightOf(line)));
  }

  /** Whether one stands between two things on a line. */
  parts(before: Box, after: Box): boolean {
    const [y, height] = [middleOf(before), heightOf(before)];
    const [left, right] = [before.right - 0.15 * height, after.left + 0.15 * height];
    return (
      left <= right && this.#upright.within({ left, right, top: y, bottom: y }).some((line) => heightOf(line) > height)
    );
  }

  /** Whether one lies between a thing and another below it. */
  separates(above: Box, below: Box): boolean {
    const x = (Math.max(above.left, below.left) + Math.min(above.right, below.right)) / 2;
    const [top, bottom] = [above.bottom - 0.15 * heightOf(above), below.top + 0.15 * heightOf(below)];
    const least = 0.7 * Math.min(widthOf(above), widthOf(below));
    return this.#level.within({ left: x, right: x, top, bottom }).some((line) => widthOf(line) > least);
  }

  /** Whether a line of text has a box of its own height to either side, or a rule after it to write on. */
  hasFieldBeside(line: Box, size: number): boolean {
    const y = middleOf(line);
    const sides = this.#upright.within({ left: -Infinity, right: Infinity, top: y, bottom: y });
    const isOutside = ({ left, right }: Box): boolean => right <= line.left + 1 || left >= line.right - 1;
    if (sides.some((side) => isOutside(side) && heightOf(side) > 0.5 * size && heightOf(side) < 1.7 * size))
      return true;
    const rules = this.#level.within({ left: line.right, right: Infinity, top: y, bottom: line.bottom + 0.2 * size });
    return rules.some((rule) => isOutside(rule) && widthOf(rule) > 2 * size);
  }

  /** The span between the nearest ones to either side, if there are both. */
  cellOf(box: Box): Span | undefined {
    const [x, y] = [centreOf(box), middleOf(box)];
    const crossing = this.#upright.within({ left: -Infinity, right: Infinity, top: y, bottom: y });
    const walls = crossing.filter((line) => heightOf(line) > 4);
    const left = leastBy(walls, (wall) => (wall.right < Math.min(x, box.left + 2) ? -wall.right : Infinity));
    const right = leastBy(walls, (wall) => (wall.left > Math.max(x, box.right - 2) ? wall.left : Infinity));
    return left && right && { left: left.right, right: right.left };
  }
}
