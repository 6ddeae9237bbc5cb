import { childElements, escapeXmlText, textContent, type XmlElement } from '../../kit/xml.ts';
import type { Locale } from '../locale.ts';
import { child, prefixOf, withAttributes } from '../markup.ts';
import type { PartEditor } from '../part-editor.ts';
import { isSymbolFont, type Node, type Style, type Text, xmlOf } from '../text/nodes.ts';

const UNSEEN_ATTRIBUTES = /^(lang|altLang|dirty|err|smtClean|smtId|noProof|kern|kumimoji)$/;
/** The fonts for other scripts, and a run's own direction. */
const UNSEEN_CHILDREN = /^(ea|cs|sym|rtl)$/;

export interface DrawingStyle extends Style {
  /** The run's `rPr`. */
  readonly properties: XmlElement | undefined;
}

export type DrawingNodes = readonly Node<DrawingStyle>[];

/** A DrawingML paragraph without the properties at its two ends. */
export function readParagraph(paragraph: XmlElement, editor: PartEditor): DrawingNodes {
  return childElements(paragraph).flatMap((element): Node<DrawingStyle> | [] => {
    const { localName } = element;
    if (localName === 'pPr' || localName === 'endParaRPr') return [];
    if (localName === 'br') return { kind: 'break', xml: editor.xml(element), label: '\n' };
    const text = textContent(child(element, 't') ?? element);
    const properties = child(element, 'rPr');
    if (localName !== 'r' || isSymbolFont(child(properties, 'latin')?.attributes.typeface)) {
      return { kind: 'word', xml: editor.xml(element), label: text };
    }
    return { kind: 'text', text, style: styleOf(properties, editor) };
  });
}

function styleOf(properties: XmlElement | undefined, editor: PartEditor): DrawingStyle {
  const attributes = Object.entries(properties?.attributes ?? {}).filter(([name]) => !UNSEEN_ATTRIBUTES.test(name));
  const children = properties
    ? childElements(properties).filter(({ localName }) => !UNSEEN_CHILDREN.test(localName))
    : [];
  const isLink = children.some(({ localName }) => localName.startsWith('hlink'));
  const { u = 'none', strike = 'noStrike' } = properties?.attributes ?? {};
  // The source's own markup, since a link's tip has been translated by now.
  const keyOf = (elements: readonly XmlElement[]): string =>
    attributes.sort().join() + elements.map(({ start, end }) => editor.source.slice(start, end)).join('');
  return {
    key: keyOf(children),
    keyWithoutFont: keyOf(children.filter(({ localName }) => localName !== 'latin')),
    showsOnSpaces: isLink || u !== 'none' || strike !== 'noStrike' || child(properties, 'highlight') !== undefined,
    confined: isLink,
    properties,
  };
}

/** Writes a paragraph with new content, in a new direction, or both. */
export function writeParagraph(
  paragraph: XmlElement,
  editor: PartEditor,
  locale: Locale | undefined,
  nodes: DrawingNodes | undefined,
): void {
  const prefix = prefixOf(paragraph);
  const [head, tail] = [child(paragraph, 'pPr'), child(paragraph, 'endParaRPr')];
  const needsHead = !head && locale?.turns;
  if (!nodes && !needsHead) return;
  const inLanguage = (properties: XmlElement | undefined): string => {
    if (!locale) return properties ? editor.xml(properties) : '';
    const tag = properties ? editor.startTag(properties) : `<${prefix}rPr/>`;
    const inner = properties ? editor.slice(properties.innerStart, properties.end) : '';

    return (
      withAttributes(tag, { lang: locale.tag, err: undefined, dirty: undefined }) +
      inner.replace(/<(\w+:)?rtl\b[^>]*\/>/, '')
    );
  };
  const runOf = ({ text, style }: Text<DrawingStyle>): string =>
    `<${prefix}r>${inLanguage(style.properties)}<${prefix}t>${escapeXmlText(text)}</${prefix}t></${prefix}r>`;
  const start = head ? editor.xml(head) : needsHead ? `<${prefix}pPr rtl="${Number(locale.rightToLeft)}"/>` : '';
  const rest = nodes
    ? xmlOf(nodes, runOf) + (tail ? inLanguage(tail) : '')
    : editor.slice(paragraph.innerStart, paragraph.innerEnd);
  editor.setContent(paragraph, start + rest);
}
