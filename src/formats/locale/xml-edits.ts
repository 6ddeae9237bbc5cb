import type { Input, ReadContext } from '../format.ts';
import { type DecodedText, decodeOptions, readText } from '../kit/decode.ts';
import type { Edit } from '../kit/splice.ts';
import { declaredXmlEncoding, escapeXmlAttribute, escapeXmlText, parseXml, type XmlElement } from '../kit/xml.ts';
import { spaceBefore } from './layout.ts';
import { embed, expand } from './messages/embedded.ts';

export interface XmlFile extends DecodedText {
  readonly root: XmlElement;
}

/** An entity that the file declares is never expanded: it is a placeholder, and is written back as it was. */
export async function readXml(input: Input, context: ReadContext): Promise<XmlFile> {
  const decoded = await readText(input, { ...decodeOptions(context), declared: declaredXmlEncoding });
  const names = Array.from(decoded.text.matchAll(/<!ENTITY\s+([\w.:-]+)/g), ([, name]) => name);
  const entities = Object.fromEntries(names.map((name) => [name, embed('word', `&${name};`)]));
  return { ...decoded, root: parseXml(decoded.text, input.name, { entities }) };
}

/** Makes the declaration true of a file in UTF-8. */
export function declareUtf8(text: string): Edit[] {
  const [whole = '', encoding = 'utf-8'] = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(text) ?? [];
  return /^utf-8$/i.test(encoding) ? [] : [{ start: whole.length - encoding.length, end: whole.length, text: 'UTF-8' }];
}

export function startTag(text: string, { start, innerStart }: XmlElement): string {
  return text.slice(start, innerStart);
}

/** Sets attributes of a start tag, and removes those that are undefined. The rest of it stays as it is written. */
export function withAttributes(tag: string, values: Readonly<Record<string, string | undefined>>): string {
  const pending = new Map(Object.entries(values));
  const changed = tag.replace(/(?<!\s)(\s+([^\s=]+)\s*=\s*)("[^"]*"|'[^']*')/g, (whole, lead, name, quoted) => {
    if (!pending.has(name)) return whole;
    const value = pending.get(name);
    pending.delete(name);
    return value === undefined ? '' : lead + quoted[0] + escapeXmlAttribute(value) + quoted[0];
  });
  const added = Array.from(pending, ([name, value]) =>
    value === undefined ? '' : ` ${name}="${escapeXmlAttribute(value)}"`,
  );
  return changed.replace(/(?<!\s)\s*\/?>$/, (end) => added.join('') + end);
}

/** An element with other content, even if it was written as `<a/>`. */
export function withContent(tag: string, content: string): string {
  const name = /^<([^\s/>]+)/.exec(tag)?.[1];
  return `${tag.replace(/(?<!\s)\s*\/>$/, '>')}${content}</${name}>`;
}

/** Removes an element with the white space before it. */
export function removal(text: string, { start, end }: XmlElement): Edit {
  return { start: start - spaceBefore(text, start).length, end, text: '' };
}

/** A message as the content of `model`: in a CDATA section if that holds nothing else. */
export function xmlContent(message: string, model: XmlElement, escapeText = (text: string): string => text): string {
  const [only, ...rest] = model.children.filter((node) => node.kind !== 'text' || node.text.trim());
  const inCdata = only?.kind === 'cdata' && rest.length === 0;
  return expand(message, (text) => {
    const escaped = escapeXmlText(escapeText(text));
    if (!inCdata || !text) return escaped;
    const bare = escaped.replace(/&(lt|gt|amp);/g, (_, name) => (name === 'lt' ? '<' : name === 'gt' ? '>' : '&'));
    return escaped.includes('&#13;') ? escaped : `<![CDATA[${bare.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
  });
}
