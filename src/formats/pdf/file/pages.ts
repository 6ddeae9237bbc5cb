import {
  areaOf,
  type Box,
  boxAround,
  compose,
  heightOf,
  intersection,
  type Matrix,
  rotation,
  scaling,
  transformBox,
  translation,
  widthOf,
} from '../geometry.ts';
import { checkNesting } from '../limits.ts';
import type { PdfFile } from './pdf-file.ts';
import { type Dict, format, isRef, type Ref, type Value } from './values.ts';

export interface Page {
  readonly ref: Ref;
  /** With the entries that it inherits. */
  readonly entries: Dict;
  /** From the page's own coordinates to those of the page as it is shown: upright, from its top left corner. */
  readonly toView: Matrix;
  readonly view: Box;
  readonly rotate: number;
}

/** A link, a form field or a note, and its place in the view. */
export interface Annotation extends Box {
  readonly kind: Value;
  readonly entries: Dict;
  /** Its place in the page's list of annotations. */
  readonly index: number;
  /** That of the first part of a link that wraps, which is one annotation for each line. Else its own. */
  readonly group: number;
}

const INHERITED = ['Resources', 'MediaBox', 'CropBox', 'Rotate'];
const LETTER_PAPER: Box = { left: 0, top: 0, right: 612, bottom: 792 };

export function pagesOf(file: PdfFile): Page[] {
  const pages: Page[] = [];
  const visited = new Set<number>();
  const visit = (node: Value | undefined, parent: Dict, depth: number): void => {
    if (!isRef(node) || visited.has(node.ref)) return;
    checkNesting(depth, 'the groups of its pages');
    const entries = new Map(file.dict(node));
    if (entries.size === 0) return;
    for (const key of INHERITED) {
      const inherited = parent.get(key);
      if (inherited !== undefined && !entries.has(key)) entries.set(key, inherited);
    }
    if (entries.has('Kids')) visited.add(node.ref);
    else pages.push(pageOf(file, node, entries));
    for (const kid of file.list(entries, 'Kids')) visit(kid, entries, depth + 1);
  };
  visit(file.catalog.get('Pages'), new Map(), 0);
  return pages;
}

function pageOf(file: PdfFile, ref: Ref, entries: Dict): Page {
  const media = rectangleOf(file.numbers(entries, 'MediaBox')) ?? LETTER_PAPER;
  const crop = intersection(media, rectangleOf(file.numbers(entries, 'CropBox')) ?? media);
  const rotate = 90 * Math.trunc((file.numbers(entries, 'Rotate')[0] ?? 0) / 90);
  const upright = compose(scaling(1, -1), rotation(rotate));
  const turned = transformBox(areaOf(crop) > 0 ? crop : media, upright);
  const view = { left: 0, top: 0, right: widthOf(turned), bottom: heightOf(turned) };
  return { ref, entries, rotate, view, toView: compose(upright, translation(-turned.left, -turned.top)) };
}

/** Undefined for a rectangle with no area. */
export function rectangleOf([x1 = 0, y1 = 0, x2 = 0, y2 = 0]: readonly number[]): Box | undefined {
  const box = boxAround([
    [x1, y1],
    [x2, y2],
  ]);
  return areaOf(box) > 0 ? box : undefined;
}

export function annotationsOf(file: PdfFile, page: Page): Annotation[] {
  const annotations: Annotation[] = [];
  for (const [index, annotation] of file.list(page.entries, 'Annots').entries()) {
    const rectangle = rectangleOf(file.numbers(annotation, 'Rect'));
    if (!rectangle) continue;
    const [box, entries, previous] = [transformBox(rectangle, page.toView), file.dict(annotation), annotations.at(-1)];
    const targetOf = (link: Dict): string => format(file.get(link, 'A') ?? file.get(link, 'Dest'));
    const kind = file.get(annotation, 'Subtype');
    const isOnNextLine =
      previous && Math.abs(box.top - previous.bottom) < 0.7 * heightOf(box) && box.left <= previous.left;
    const wraps = kind === 'Link' && isOnNextLine && targetOf(entries) === targetOf(previous.entries);
    annotations.push({ ...box, kind, entries, index, group: wraps ? previous.group : index });
  }
  return annotations;
}
