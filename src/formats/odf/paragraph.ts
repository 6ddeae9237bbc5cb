import { escapeXmlText, textContent, type XmlElement } from '../kit/xml.ts';
import { attribute, child, prefixOf } from '../office/markup.ts';
import type { PartEditor } from '../office/part-editor.ts';
import { append, type Fixed, type Node, xmlOf } from '../office/text/nodes.ts';
import { NO_SPAN, type SpanStyle, type TextStyles } from './styles.ts';

export type ParagraphNode = Node<SpanStyle>;

/** A longer row of spaces is layout, and stays as it is written. */
const MAX_SPACES = 8;
const GROUP = /^(?:a|meta|meta-field|placeholder|text-input)$/;
const MARK = /^(?:annotation|bookmark|change|note|reference-mark|soft-page-break|[\w-]+-mark)(?:-start|-end)?$/;

/** A paragraph's or a heading's content. White space collapses, as ODF 1.3 says in section 6.1.2. */
export function readParagraph(paragraph: XmlElement, editor: PartEditor, styles: TextStyles): ParagraphNode[] {
  let afterSpace = true;
  const read = (parent: XmlElement, style: SpanStyle, nodes: ParagraphNode[]): ParagraphNode[] => {
    const addText = (text: string): void => {
      if (style.isSymbols && text.trim())
        nodes.push({ kind: 'word', xml: style.open + escapeXmlText(text) + style.close });
      else append(nodes, { kind: 'text', text, style });
    };
    for (const node of parent.children) {
      if (node.kind === 'other') continue;
      if (node.kind !== 'element') {
        const collapsed = node.text.replace(/[ \t\r\n]+/g, ' ').replaceAll('\u00AD', '');
        const text: string = afterSpace ? collapsed.replace(/^ /, '') : collapsed;
        addText(text);
        if (text) afterSpace = text.endsWith(' ');
      } else if (node.localName === 'span') read(node, styles.within(style, node, editor.startTag(node)), nodes);
      // A reading aid belongs to the source's words.
      else if (node.localName === 'ruby') read(child(node, 'ruby-base') ?? node, style, nodes);
      else if (GROUP.test(node.localName) && node.children.length > 0) {
        const [open, close] = [style.open + editor.startTag(node), `</${node.name}>${style.close}`];
        nodes.push({ kind: 'group', open, close, children: read(node, NO_SPAN, []) });
      } else {
        const spaces = spacesOf(node);
        const fixed =
          spaces > 0 && spaces <= MAX_SPACES ? undefined : fixedOf(node, style.open + editor.xml(node) + style.close);
        if (fixed) nodes.push(fixed);
        else addText(' '.repeat(spaces));
        afterSpace = false;
      }
    }
    return nodes;
  };
  return read(paragraph, NO_SPAN, []);
}

function spacesOf(element: XmlElement): number {
  return element.localName === 's' ? Number(attribute(element, 'c') ?? 1) : 0;
}

function fixedOf(element: XmlElement, xml: string): Fixed {
  const { localName } = element;
  if (localName === 'tab') return { kind: 'break', xml, label: '\t' };
  if (localName === 'line-break') return { kind: 'break', xml, label: '\n' };
  if (localName === 's') return { kind: 'break', xml, label: ' ' };
  if (MARK.test(localName)) {
    const name = attribute(element, 'name') ?? attribute(element, 'change-id') ?? attribute(element, 'id');
    return { kind: 'mark', xml, range: name && `${localName.replace(/-(?:start|end)$/, '')} ${name}` };
  }
  const anchor = attribute(element, 'anchor-type');
  if (anchor) return { kind: anchor === 'as-char' ? 'word' : 'mark', xml };
  return { kind: 'word', xml, label: textContent(element) };
}

/** The content of a paragraph, with the spaces that would collapse spelled out. */
export function writeParagraph(nodes: readonly ParagraphNode[], paragraph: XmlElement): string {
  const space = `<${prefixOf(paragraph)}s/>`;
  let afterSpace = true;
  return xmlOf(nodes, ({ text, style }) => {
    const escaped = escapeXmlText(text.replace(/[\t\r\n]+/g, ' '));
    const written = escaped.replace(afterSpace ? /(?<=^| ) /g : /(?<= ) /g, space);
    if (escaped) afterSpace = escaped.endsWith(' ');
    return style.open + written + style.close;
  });
}
