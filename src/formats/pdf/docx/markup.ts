// WordprocessingML (ECMA-376, part 1). The order of the properties within an element is fixed by its schema.
import { sum } from '../../../core/collections.ts';
import { escapeXmlAttribute, escapeXmlText } from '../../kit/xml.ts';
import { channelsOf } from '../content/paint.ts';
import { type Box, heightOf, widthOf } from '../geometry.ts';
import type { Alignment, Run, Style } from '../layout/model.ts';

const FONTS = { sans: 'Arial', serif: 'Times New Roman', mono: 'Courier New' } as const;
const EMUS_A_POINT = 12_700;
const NOT_IN_XML = /[\p{Cc}\p{Cs}\p{Co}\uFFFE\uFFFF]/gu;
const RIGHT_TO_LEFT = /[\u0590-\u08FF]/;
/** Text this light stood on a dark ground, which the Word file lacks. */
const TOO_LIGHT = 0xc0;

export const HEADING_LEVELS = 3;
export const BULLETS =
  '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>';

export interface ParagraphLook {
  readonly heading?: number;
  readonly alignment?: Alignment;
  readonly list?: 'bulleted' | 'numbered';
  readonly isRightToLeft: boolean;
}

const twips = (points: number): number => Math.round(20 * points);
const flag = (name: string, isSet: unknown): string => (isSet ? `<w:${name}/>` : '');
const setting = (name: string, value: string | number | undefined): string =>
  value === undefined ? '' : `<w:${name} w:val="${value}"/>`;
const hex = (rgb: number): string => rgb.toString(16).padStart(6, '0').toUpperCase();

export function runXml({ text, style }: Run): string {
  const content = escapeXmlText(text.replace(NOT_IN_XML, ''));
  return `<w:r><w:rPr>${runProperties(style)}${flag('rtl', RIGHT_TO_LEFT.test(text))}</w:rPr><w:t xml:space="preserve">${content}</w:t></w:r>`;
}

export const TAB = '<w:r><w:tab/></w:r>';

function runProperties({ family, bold, italic, size, rise, paint, underline, strike, highlight }: Style): string {
  // Word shrinks a superscript by itself.
  const halfPoints = Math.max(2, Math.round(2 * (rise ? size * 1.45 : size)));
  const isTooLight = channelsOf(paint.rgb).every((level) => level > TOO_LIGHT) && !highlight;
  return [
    `<w:rFonts w:ascii="${FONTS[family]}" w:hAnsi="${FONTS[family]}" w:cs="${FONTS[family]}"/>`,
    ...[flag('b', bold), flag('bCs', bold), flag('i', italic), flag('iCs', italic), flag('strike', strike)],
    setting('color', paint.rgb && !isTooLight ? hex(paint.rgb) : undefined),
    ...[setting('sz', halfPoints), setting('szCs', halfPoints), setting('u', underline && 'single')],
    highlight ? `<w:shd w:val="clear" w:fill="${hex(highlight.rgb)}"/>` : '',
    setting('vertAlign', rise > 0 ? 'superscript' : rise < 0 ? 'subscript' : undefined),
  ].join('');
}

/** In a right-to-left paragraph Word takes `left` for the side that lines start from. */
export function paragraphXml(content: string, { heading, alignment, list, isRightToLeft }: ParagraphLook): string {
  const properties = [
    setting('pStyle', heading ? `Heading${heading}` : undefined),
    list === 'bulleted' ? '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>' : '',
    flag('bidi', isRightToLeft),
    list ? '<w:ind w:left="480" w:hanging="480"/>' : '',
    setting('jc', alignment && { left: undefined, centre: 'center', right: 'right', justified: 'both' }[alignment]),
  ];
  return `<w:p><w:pPr>${properties.join('')}</w:pPr>${content}</w:p>`;
}

export interface Cell {
  readonly content: string;
  /** How many columns it takes. */
  readonly span: number;
}

/** A table is followed by an empty paragraph, or it would fuse with the next. */
export function tableXml(rows: readonly (readonly Cell[])[], widths: readonly number[], isRuled: boolean): string {
  const borders = ['top', 'left', 'bottom', 'right', 'insideH', 'insideV'].map(
    (side) => `<w:${side} w:val="single" w:sz="4"/>`,
  );
  const margins = '<w:tblCellMar><w:left w:w="40" w:type="dxa"/><w:right w:w="40" w:type="dxa"/></w:tblCellMar>';
  const cell = ({ content, span }: Cell): string =>
    `<w:tc><w:tcPr>${setting('gridSpan', span)}</w:tcPr>${content || '<w:p/>'}</w:tc>`;
  return [
    `<w:tbl><w:tblPr><w:tblW w:w="${twips(sum(widths, Number))}" w:type="dxa"/>${isRuled ? `<w:tblBorders>${borders.join('')}</w:tblBorders>` : ''}${margins}</w:tblPr>`,
    `<w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${twips(width)}"/>`).join('')}</w:tblGrid>`,
    ...rows.map((cells) => `<w:tr>${cells.map(cell).join('')}</w:tr>`),
    '</w:tbl><w:p/>',
  ].join('');
}

export function pictureXml(relationship: string, box: Box, scale: number, description: string): string {
  const size = `cx="${Math.round(widthOf(box) * scale * EMUS_A_POINT)}" cy="${Math.round(heightOf(box) * scale * EMUS_A_POINT)}"`;
  const id = relationship.replace(/\D/g, '');
  const name = `id="${id}" name="Picture ${id}" descr="${escapeXmlAttribute(description.replace(NOT_IN_XML, ''))}"`;
  return [
    `<w:r><w:drawing><wp:inline><wp:extent ${size}/><wp:docPr ${name}/>`,
    '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">',
    `<pic:pic><pic:nvPicPr><pic:cNvPr ${name}/><pic:cNvPicPr/></pic:nvPicPr>`,
    `<pic:blipFill><a:blip r:embed="${relationship}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`,
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`,
    '</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>',
  ].join('');
}

export function sectionXml(paper: Box, margin: number, footer: string | undefined): string {
  const margins = ['top', 'right', 'bottom', 'left'].map((side) => `w:${side}="${twips(margin)}"`).join(' ');
  const orientation = widthOf(paper) > heightOf(paper) ? ' w:orient="landscape"' : '';
  return [
    `<w:sectPr>${footer ? `<w:footerReference w:type="default" r:id="${footer}"/>` : ''}`,
    `<w:pgSz w:w="${twips(widthOf(paper))}" w:h="${twips(heightOf(paper))}"${orientation}/>`,
    `<w:pgMar ${margins} w:header="360" w:footer="360" w:gutter="0"/></w:sectPr>`,
  ].join('');
}

export function stylesXml(language: string): string {
  const tag = escapeXmlAttribute(language);
  const headings = Array.from({ length: HEADING_LEVELS }, (_, level) => {
    const names = `<w:name w:val="heading ${level + 1}"/><w:basedOn w:val="Normal"/><w:next w:val="Normal"/><w:qFormat/>`;
    const properties = `<w:pPr><w:keepNext/><w:spacing w:before="240"/><w:outlineLvl w:val="${level}"/></w:pPr>`;
    return `<w:style w:type="paragraph" w:styleId="Heading${level + 1}">${names}${properties}</w:style>`;
  });
  return [
    `<w:docDefaults><w:rPrDefault><w:rPr><w:lang w:val="${tag}" w:eastAsia="${tag}" w:bidi="${tag}"/></w:rPr></w:rPrDefault>`,
    '<w:pPrDefault><w:pPr><w:spacing w:before="40" w:after="60"/></w:pPr></w:pPrDefault></w:docDefaults>',
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>',
    ...headings,
  ].join('');
}
