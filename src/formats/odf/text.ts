import type { XmlElement } from '../kit/xml.ts';
import { ancestor } from '../office/markup.ts';
import type { Handlers, PartEditor } from '../office/part-editor.ts';
import type { Pass } from '../office/pass.ts';
import { translateNodes } from '../office/text/translate.ts';
import { type ParagraphNode, readParagraph, writeParagraph } from './paragraph.ts';
import type { TextStyles } from './styles.ts';

/** The handlers for a part's text, and the means to translate a paragraph that they leave to its cell. */
export interface TextEditor {
  readonly handlers: Handlers;
  translate(paragraph: XmlElement, id: string): void;
}

const IN_PARAGRAPH = /^(?:a|h|p|span)$/;
/** The attribute that holds words, by its element. */
const WORDED = {
  title: ['help-message', 'error-message'],
  'string-value': ['alphabetical-index-mark', 'toc-mark', 'user-index-mark'],
  label: ['button', 'checkbox', 'fixed-text', 'radio'],
};

export function textHandlers(editor: PartEditor, pass: Pass, styles: TextStyles): TextEditor {
  const part = editor.part.replace(/\.xml$/, '');
  let paragraphs = 0;
  const here = (): string => `${part}, paragraph ${paragraphs || 1}`;
  const inText = (text: string): string => pass.text(here(), text);
  const content = (element: XmlElement): void => editor.changeText(element, inText);

  const translate = (paragraph: XmlElement, id: string): void => {
    const nodes = readParagraph(paragraph, editor, styles);
    const source = ancestor(paragraph, 'index-body') ? asEntry(nodes) : nodes;
    const translated = translateNodes(source, pass, { id, isModel: paragraph.localName === 'h' });
    if (translated) editor.setContent(paragraph, writeParagraph(translated, paragraph));
  };
  const paragraph = (element: XmlElement): void => {
    paragraphs++;
    if (!isSheetCell(element.parent) && !showsValue(element.parent) && !ancestor(element, 'deletion'))
      translate(element, here());
  };
  const attributes = Object.entries(WORDED).flatMap(([name, elements]) =>
    elements.map((localName) => [localName, (element: XmlElement) => editor.changeAttributes(element, [name], inText)]),
  );
  const handlers: Handlers = {
    ...Object.fromEntries(attributes),
    style: (element) => styles.add(element),
    p: paragraph,
    h: paragraph,
    a(link) {
      editor.changeAttributes(link, ['title'], inText);
      // A link names a heading by its number, and by its text if it has no number.
      editor.changeAttributes(link, ['href'], (href) =>
        href.replace(/(?<=^#)(?!\d+\.).+(?=\|outline$)/, (title) => inText(unescaped(title))),
      );
    },
    // In a paragraph, a title is a field that shows the document's. Elsewhere it is a picture's.
    title: (element) =>
      element.children.every(({ kind }) => kind === 'text') && !IN_PARAGRAPH.test(element.parent?.localName ?? '')
        ? content(element)
        : undefined,
    desc: content,
    'header-decl': content,
    'footer-decl': content,
    'index-title-template': content,
  };
  return { handlers, translate };
}

export function isSheetCell(element: XmlElement | undefined): boolean {
  return /table-cell$/.test(element?.localName ?? '') && ancestor(element as XmlElement, 'spreadsheet') !== undefined;
}

/** A table's cell that shows a number or a date does so in the style of its own. */
function showsValue(element: XmlElement | undefined): boolean {
  const type = Object.entries(element?.attributes ?? {}).find(([name]) => name.endsWith(':value-type'))?.[1];
  return type !== undefined && type !== 'string';
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** An entry of a table of contents is translated without its numbers, so it comes out as its heading does. */
function asEntry(nodes: readonly ParagraphNode[]): ParagraphNode[] {
  const texts = nodes.filter((node) => node.kind === 'text' && /\p{L}/u.test(node.text));
  return nodes.flatMap((node): ParagraphNode[] => {
    if (node.kind === 'group') return [{ ...node, children: asEntry(node.children) }];
    if (node.kind !== 'text' || texts.length !== 1 || node !== texts[0]) return [node];
    const [number = ''] = /^\d+(?:(?:\.\d+)+[.)]?|[.)])\s*/.exec(node.text) ?? [];
    const title = { ...node, text: node.text.slice(number.length) };
    return [
      { ...node, text: number },
      { kind: 'group', open: '', close: '', children: [title], apart: true },
    ];
  });
}
