import { SaxesParser } from 'saxes';
import { InputError, placeAt } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { pastCount, tooMany } from './input.ts';

export const MAX_XML_DEPTH = 256;
/** What may be in memory at once of a file that is consumed piece by piece. */
export const MAX_HELD_NODES = 1_000_000;
/** Of a file that is held whole. */
const MAX_NODES = 3_000_000;
const NODE_START = /<(?!\/)|>[^<]/g;

/** Offsets are into the text that was parsed, so a format can splice it. */
export interface XmlElement {
  readonly kind: 'element';
  /** As written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  /** By name as written, with entities resolved. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly parent: XmlElement | undefined;
  readonly children: XmlNode[];
  readonly start: number;
  /** Just after the start tag. */
  readonly innerStart: number;
  /** Just before the end tag. In `<a/>`, both inner offsets equal `end`. */
  innerEnd: number;
  end: number;
}

/** Character data with entities resolved, or a comment or processing instruction (`other`). */
export interface XmlLeaf {
  readonly kind: 'text' | 'cdata' | 'other';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export type XmlNode = XmlElement | XmlLeaf;

export interface XmlOptions {
  /**
   * Sees each element as it closes. Returning true drops it from the tree, with the text and comments just before it,
   * so a large file is never held whole.
   */
  readonly consume?: (element: XmlElement) => boolean;
  /** Named entities beyond XML's five. Those of a DTD are never loaded or expanded. */
  readonly entities?: Readonly<Record<string, string>>;
}

/** Returns the root element. */
export function parseXml(text: string, file: string, { consume, entities }: XmlOptions = {}): XmlElement {
  const past = !consume && pastCount(text, NODE_START, MAX_NODES);
  if (past) throw tooMany(placeAt(file, text, past), MAX_NODES, 'elements and texts');
  const parser = new SaxesParser();
  Object.assign(parser.ENTITIES, entities);
  let root: XmlElement | undefined;
  let current: XmlElement | undefined;
  let cursor = 0;
  let held = 0;
  /** For each open element, how many nodes were held when it began. */
  const heldBefore: number[] = [];

  const refuse = (reason: string, code: string): never => {
    throw new InputError({ file, line: parser.line, column: parser.column }, reason, { code });
  };
  const add = (node: XmlNode): void => {
    current?.children.push(node);
    if (++held > MAX_HELD_NODES && consume) {
      const limit = formatCount(MAX_HELD_NODES);
      refuse(
        `one paragraph, cell or unit here holds more than ${limit} elements and texts. Split it up.`,
        'file-too-large',
      );
    }
  };
  const addLeaf = (kind: XmlLeaf['kind'], value: string, end: number): void => {
    add({ kind, text: value, start: cursor, end });
    cursor = end;
  };

  parser.on('error', ({ message }) => {
    refuse(
      `it is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}. Mend it there, or export it again.`,
      'syntax-error',
    );
  });
  // The parser reports text once it has read the "<" after it, and a comment before it has read the last ">".
  parser.on('text', (value) => addLeaf('text', value, parser.position - 1));
  parser.on('cdata', (value) => addLeaf('cdata', value, parser.position));
  parser.on('comment', (value) => addLeaf('other', value, text.indexOf('-->', cursor + 4) + 3));
  parser.on('processinginstruction', ({ body }) => addLeaf('other', body, parser.position));
  parser.on('opentag', ({ name, attributes }) => {
    if (heldBefore.push(held) > MAX_XML_DEPTH)
      refuse(`its elements nest deeper than ${MAX_XML_DEPTH} levels. Flatten them.`, 'nested-too-deep');
    cursor = parser.position;
    current = {
      kind: 'element',
      name,
      localName: name.slice(name.indexOf(':') + 1),
      attributes,
      parent: current,
      children: [],
      start: text.lastIndexOf('<', cursor - 1),
      innerStart: cursor,
      innerEnd: cursor,
      end: cursor,
    };
    root ??= current;
  });
  parser.on('closetag', () => {
    const element = current as XmlElement;
    element.innerEnd = cursor;
    cursor = parser.position;
    element.end = cursor;
    current = element.parent;
    const before = heldBefore.pop() ?? 0;
    if (!consume?.(element)) return add(element);
    const siblings = current?.children ?? [];
    for (held = before; siblings.length > 0 && siblings.at(-1)?.kind !== 'element'; held--) siblings.pop();
  });
  parser.write(text).close();
  return root ?? refuse('it holds no XML element. Check that it is the right file.', 'wrong-format');
}

export function childElements(parent: XmlElement, localName?: string): XmlElement[] {
  return parent.children.filter(
    (node): node is XmlElement => node.kind === 'element' && (localName === undefined || node.localName === localName),
  );
}

export function textContent(node: XmlNode): string {
  if (node.kind === 'element') return node.children.map(textContent).join('');
  return node.kind === 'other' ? '' : node.text;
}

/** The encoding in an XML declaration. */
export function declaredXmlEncoding(head: string): string | undefined {
  return /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML cannot hold
const FORBIDDEN = /[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/gu;

export function escapeXmlText(text: string): string {
  return text.replace(FORBIDDEN, '').replace(/[&<>\r]/g, (character) => ESCAPES[character] ?? character);
}

export function escapeXmlAttribute(text: string): string {
  return text.replace(FORBIDDEN, '').replace(/[&<>"'\t\n\r]/g, (character) => ESCAPES[character] ?? character);
}
