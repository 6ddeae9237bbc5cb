import { childElements, escapeXmlAttribute, type XmlElement } from '../kit/xml.ts';

/** The usual prefix of each vocabulary, in its transitional and its strict namespace. A file may use any other. */
const VOCABULARIES: Readonly<Record<string, string>> = Object.fromEntries([
  ['urn:schemas-microsoft-com:vml', 'v'],
  ...Object.entries({
    w: 'wordprocessingml/main',
    a: 'drawingml/main',
    c: 'drawingml/chart',
    p: 'presentationml/main',
    x: 'spreadsheetml/main',
  }).flatMap(([prefix, path]) => [
    [`http://schemas.openxmlformats.org/${path.replace('/', '/2006/')}`, prefix],
    [`http://purl.oclc.org/ooxml/${path}`, prefix],
  ]),
]);

/** With its colon, or empty. */
export function prefixOf({ name, localName }: XmlElement): string {
  return name.slice(0, -localName.length);
}

/** The element's name with its vocabulary's usual prefix, such as `w:p`. Other vocabularies get `?`. */
export function standardName(element: XmlElement): string {
  const prefix = prefixOf(element);
  const declaration = prefix ? `xmlns:${prefix.slice(0, -1)}` : 'xmlns';
  let scope: XmlElement | undefined = element;
  while (scope && scope.attributes[declaration] === undefined) scope = scope.parent;
  return `${VOCABULARIES[scope?.attributes[declaration] ?? ''] ?? '?'}:${element.localName}`;
}

/** The name of an attribute as the file writes it, whatever its prefix. */
export function attributeName(element: XmlElement, localName: string): string | undefined {
  if (localName in element.attributes) return localName;
  return Object.keys(element.attributes).find((name) => name.endsWith(`:${localName}`) && !name.startsWith('xmlns:'));
}

export function attribute(element: XmlElement | undefined, localName: string): string | undefined {
  return element?.attributes[attributeName(element, localName) ?? ''];
}

/** The id by which an element refers to another part. It is prefixed, and may stand beside a plain `id`. */
export function relationshipId({ attributes }: XmlElement): string | undefined {
  return Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
}

/** Follows a path of local names, taking the first child of each. */
export function child(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  let found = parent;
  for (const localName of path) {
    found = found?.children.find((node): node is XmlElement => node.kind === 'element' && node.localName === localName);
  }
  return found;
}

export function descendants(parent: XmlElement, localName: string): XmlElement[] {
  return childElements(parent).flatMap((inner) =>
    inner.localName === localName ? inner : descendants(inner, localName),
  );
}

export function ancestor(element: XmlElement, localName: string): XmlElement | undefined {
  let found = element.parent;
  while (found && found.localName !== localName) found = found.parent;
  return found;
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true' || value === 'on';
}

/** A start tag with attributes set, or removed where their value is undefined. */
export function withAttributes(tag: string, changes: Readonly<Record<string, string | undefined>>): string {
  const written = (name: string, value?: string): string =>
    value === undefined ? '' : ` ${name}="${escapeXmlAttribute(value)}"`;
  const missing = new Map(Object.entries(changes));
  const changed = tag.replace(/\s([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g, (whole, name: string) =>
    missing.delete(name) ? written(name, changes[name]) : whole,
  );
  const added = [...missing].map(([name, value]) => written(name, value)).join('');
  const at = changed.length - (changed.endsWith('/>') ? 2 : 1);
  return changed.slice(0, at) + added + changed.slice(at);
}
