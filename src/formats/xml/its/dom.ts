import { cached } from '../../../core/collections.ts';
import { tooMany } from '../../kit/input.ts';
import type { XmlElement, XmlLeaf } from '../../kit/xml.ts';

export const ITS_NAMESPACE = 'http://www.w3.org/2005/11/its';
const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
/** Each takes about half a kilobyte. */
const MAX_NODES = 1_500_000;

/** The DOM's numbers, which the XPath engine expects. */
export const NODE = { element: 1, attribute: 2, text: 3, comment: 8, document: 9 } as const;

/** A node with its namespace resolved, in the shape that the XPath engine reads. */
export type DomNode = DomDocument | DomElement | DomAttribute | DomLeaf;
export type DomParent = DomDocument | DomElement;

/** The namespaces in scope, by prefix. Each element's inherit from its parent's, so that none is copied. */
export type Namespaces = Readonly<Record<string, string>>;

interface Named {
  readonly nodeName: string;
  readonly localName: string;
  readonly prefix: string | null;
  readonly namespaceURI: string | null;
}

export interface DomElement extends Named {
  readonly nodeType: typeof NODE.element;
  readonly parentNode: DomParent;
  /** Its place among its siblings. */
  readonly index: number;
  readonly childNodes: (DomElement | DomLeaf)[];
  readonly attributes: DomAttribute[];
  readonly namespaces: Namespaces;
  readonly xml: XmlElement;
}

export interface DomAttribute extends Named {
  readonly nodeType: typeof NODE.attribute;
  readonly parentNode: DomElement;
  readonly name: string;
  readonly value: string;
}

export interface DomLeaf {
  readonly nodeType: typeof NODE.text | typeof NODE.comment;
  readonly parentNode: DomElement;
  readonly index: number;
  readonly xml: XmlLeaf;
}

/** A parsed file, with its elements and attributes listed by local name. */
export class DomDocument {
  readonly nodeType = NODE.document;
  readonly parentNode = null;
  readonly root: DomElement;
  readonly childNodes: readonly DomElement[];
  /** In document order, so each comes after its parent. */
  readonly elements: DomElement[] = [];
  readonly #elementsByName = new Map<string, DomElement[]>();
  readonly #attributesByName = new Map<string, DomAttribute[]>();
  readonly #file: string;
  #size = 0;

  constructor(root: XmlElement, file: string) {
    this.#file = file;
    this.root = this.#add(root, this, 0, Object.assign(Object.create(null), { xml: XML_NAMESPACE }));
    this.childNodes = [this.root];
  }

  elementsNamed(localName: string): readonly DomElement[] {
    return this.#elementsByName.get(localName) ?? [];
  }

  attributesNamed(localName: string): readonly DomAttribute[] {
    return this.#attributesByName.get(localName) ?? [];
  }

  #add(xml: XmlElement, parentNode: DomParent, index: number, outer: Namespaces): DomElement {
    const written = Object.entries(xml.attributes);
    this.#size += written.length + xml.children.length;
    if (this.#size > MAX_NODES) throw tooMany({ file: this.#file }, MAX_NODES, 'elements, attributes and texts');
    const declared = written.filter(([name]) => isDeclaration(name));
    const namespaces = declared.length > 0 ? Object.create(outer) : outer;
    for (const [name, uri] of declared) namespaces[name.slice('xmlns:'.length)] = uri;
    const prefix = prefixOf(xml.name);
    const element: DomElement = {
      nodeType: NODE.element,
      nodeName: xml.name,
      localName: xml.localName,
      prefix,
      namespaceURI: namespaces[prefix ?? ''] || null,
      parentNode,
      index,
      childNodes: [],
      attributes: [],
      namespaces,
      xml,
    };
    this.elements.push(element);
    cached(this.#elementsByName, xml.localName, () => []).push(element);
    for (const [name, value] of written) if (!isDeclaration(name)) this.#addAttribute(element, name, value);
    for (const [at, child] of xml.children.entries()) {
      if (child.kind === 'element') element.childNodes.push(this.#add(child, element, at, namespaces));
      else {
        const nodeType = child.kind === 'other' ? NODE.comment : NODE.text;
        element.childNodes.push({ nodeType, parentNode: element, index: at, xml: child });
      }
    }
    return element;
  }

  #addAttribute(parentNode: DomElement, name: string, value: string): void {
    const prefix = prefixOf(name);
    const localName = name.slice(name.indexOf(':') + 1);
    const namespaceURI = (prefix && parentNode.namespaces[prefix]) || null;
    const attribute = {
      nodeType: NODE.attribute,
      nodeName: name,
      name,
      localName,
      prefix,
      namespaceURI,
      value,
      parentNode,
    };
    parentNode.attributes.push(attribute);
    cached(this.#attributesByName, localName, () => []).push(attribute);
  }
}

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

function prefixOf(name: string): string | null {
  const colon = name.indexOf(':');
  return colon < 0 ? null : name.slice(0, colon);
}

export function isElement(node: DomNode): node is DomElement {
  return node.nodeType === NODE.element;
}

export function childrenOf(node: DomNode): readonly (DomElement | DomLeaf)[] {
  return 'childNodes' in node ? node.childNodes : [];
}
