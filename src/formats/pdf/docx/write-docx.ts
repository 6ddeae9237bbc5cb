import { sum } from '../../../core/collections.ts';
import { isRightToLeft } from '../../../core/language.ts';
import { rgbPaint } from '../content/paint.ts';
import { type Box, heightOf, inflate, sharedWidth, union, widthOf } from '../geometry.ts';
import {
  type Block,
  blocksOf,
  isTable,
  type PageLayout,
  type Picture,
  type Run,
  type Span,
  type Style,
  type Table,
  textOf,
} from '../layout/model.ts';
import { translatedRuns } from '../layout/text-flows.ts';
import { clamp, groupBy, splitWhere } from '../lists.ts';
import { renderPage } from '../pdfium/render.ts';
import { uprightOf } from '../scan/correction.ts';
import type { Reporter, WriteRequest } from '../threads/calls.ts';
import { Workspace } from '../workspace.ts';
import { DocxPackage } from './docx-package.ts';
import { Headings } from './headings.ts';
import { BULLETS, paragraphXml, pictureXml, runXml, sectionXml, stylesXml, TAB, tableXml } from './markup.ts';
import { encodePng } from './png.ts';

const MARGIN = 50;
const PICTURE_DPI = 180;
/** The smallest and largest paper that Word opens, in points. */
const [LEAST_SIDE, MOST_SIDE] = [3 * MARGIN, 1584];
const NOTE: Style = { family: 'sans', bold: false, italic: false, size: 8, rise: 0, paint: rgbPaint(0x666666) };

/** Writes the translation as a Word document whose text flows in one column, in reading order. */
export async function writeDocx(request: WriteRequest, reporter: Reporter): Promise<void> {
  const workspace = new Workspace(request.folder);
  function* layouts(): Generator<PageLayout> {
    for (let index = 0; index < request.pages; index++) yield workspace.loadPage(index);
  }
  const file = new DocxPackage(request.output);
  try {
    const body = new Body(request, file, new Headings(layouts()), workspace);
    const { attribution } = request.options;
    const line =
      attribution &&
      paragraphXml(runXml({ text: attribution, style: NOTE }), { alignment: 'centre', isRightToLeft: false });
    const footer = line ? file.addPart('footer', line) : undefined;
    let [xml, section] = ['', ''];
    for (const layout of layouts()) {
      const own = sectionXml(paperOf(layout), MARGIN, footer);
      if (section && own !== section) xml += `<w:p><w:pPr>${section}</w:pPr></w:p>`;
      section = own;
      xml += await body.pageXml(layout);
      reporter.progress('pages written', layout.index + 1, request.pages);
    }
    file.addPart('styles', stylesXml(request.target));
    file.addPart('numbering', BULLETS);
    file.finish((xml || '<w:p/>') + section);
  } finally {
    file.close();
  }
}

/** Turned with the text, if that runs up or down the page. */
function paperOf({ view, regions }: PageLayout): Box {
  const [width = 0, height = 0] = [view.right, view.bottom].map((side) =>
    clamp(Math.round(side), LEAST_SIDE, MOST_SIDE),
  );
  const isSideways = Math.abs((blocksOf(regions)[0]?.angle ?? 0) % 180) === 90;
  return { left: 0, top: 0, right: isSideways ? height : width, bottom: isSideways ? width : height };
}

class Body {
  readonly #request: WriteRequest;
  readonly #file: DocxPackage;
  readonly #headings: Headings;
  readonly #workspace: Workspace;

  constructor(request: WriteRequest, file: DocxPackage, headings: Headings, workspace: Workspace) {
    this.#request = request;
    this.#file = file;
    this.#headings = headings;
    this.#workspace = workspace;
  }

  async pageXml(layout: PageLayout): Promise<string> {
    const room = inflate(paperOf(layout), -MARGIN);
    const labels = new Set<Block | Table>(layout.pictures.flatMap((picture) => picture.labels));
    const regions = layout.regions.filter((region) => !labels.has(region));
    const places = groupBy(
      layout.pictures.toSorted((a, b) => a.top - b.top),
      (picture) => placeOf(picture, regions),
    );
    let xml = '';
    for (let at = 0; at <= regions.length; at++) {
      for (const picture of places.get(at) ?? []) xml += await this.#pictureXml(layout, picture, room);
      const region = regions[at];
      if (region)
        xml += isTable(region) ? this.#tableXml(region, room) : this.#blockXml(region, this.#headings.levelOf(region));
    }
    return xml;
  }

  /** A paragraph that ran on is given whole where it began. */
  #runsOf({ part, runs }: Block): readonly Run[] {
    const translation = part && this.#request.translations[part.flow.index];
    if (!translation) return runs;
    return part.from === 0 ? translatedRuns({ ...part, to: 1 }, translation) : [];
  }

  #blockXml(block: Block, heading?: number): string {
    const runs = this.#runsOf(block).map((run) => {
      const uri = run.style.link?.uri;
      return uri ? `<w:hyperlink r:id="${this.#file.addLink(uri)}">${runXml(run)}</w:hyperlink>` : runXml(run);
    });
    if (runs.length === 0) return '';
    const marker = block.marker?.run;
    const list = marker && (/[\p{L}\d]{2}|\d|[.)*†‡]/u.test(marker.text) ? 'numbered' : 'bulleted');
    const number = marker && list === 'numbered' ? runXml(marker) + TAB : '';
    const alignment = block.isRightToLeft && block.alignment === 'right' ? 'left' : block.alignment;
    return paragraphXml(number + runs.join(''), {
      heading,
      list,
      alignment,
      isRightToLeft: isRightToLeft(this.#request.target),
    });
  }

  #tableXml({ columns, rows, isRuled }: Table, room: Box): string {
    const gap = (before?: Span, after?: Span): number => (before && after ? (after.left - before.right) / 2 : 6);
    const widths = columns.map(
      (column, at) => gap(columns[at - 1], column) + column.right - column.left + gap(column, columns[at + 1]),
    );
    const scale = Math.min(1.3, widthOf(room) / sum(widths, Number));
    // A cell takes in the empty ones that its text reaches into.
    const cells = rows.map((row) => {
      const merged = splitWhere(
        row.entries(),
        (_, [at, blocks], [[, first]]) => blocks.length > 0 || union(first).right <= (columns[at]?.left ?? 0),
      );
      return merged.map((group) => ({
        content: group[0][1].map((block) => this.#blockXml(block)).join(''),
        span: group.length,
      }));
    });
    return tableXml(
      cells,
      widths.map((width) => width * scale),
      isRuled,
    );
  }

  /** The words in a figure stay in its picture, and their translations follow it. */
  async #pictureXml({ index, view, correction }: PageLayout, area: Picture, room: Box): Promise<string> {
    const { matrix } = uprightOf(uprightOf(view, correction).view, correction);
    const raster = await renderPage(this.#workspace.plainPdf, index, {
      matrix,
      area,
      dpi: PICTURE_DPI,
      withText: true,
    });
    const legend = area.labels.flatMap((label) => (label.part ? textOf(this.#runsOf(label)) : [])).join(' · ');
    const scale = Math.min(1, widthOf(room) / widthOf(area), (0.95 * heightOf(room)) / heightOf(area));
    const look = { alignment: 'centre', isRightToLeft: isRightToLeft(this.#request.target) } as const;
    const picture = paragraphXml(pictureXml(this.#file.addImage(encodePng(raster)), area, scale, legend), look);
    return legend ? picture + paragraphXml(runXml({ text: legend, style: NOTE }), look) : picture;
  }
}

/** Before the first text below it in its column, else below it anywhere. */
function placeOf(picture: Box, regions: readonly (Block | Table)[]): number {
  const boxes = regions.map((region) => union(blocksOf([region])));
  const places = [
    boxes.findIndex((box) => box.top >= picture.top && sharedWidth(box, picture) > 0),
    boxes.findIndex((box) => box.top >= picture.top),
  ];
  return places.find((place) => place >= 0) ?? regions.length;
}
