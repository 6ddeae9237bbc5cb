import { decodeHTMLStrict, decodeXML } from 'entities/decode';
import { Spelling } from '../kit/markup/passage.ts';
import { type Piece, type Span, scan } from '../kit/markup/pieces.ts';
import { escaping, type Writer } from '../kit/markup/skeleton.ts';
import { escapeXmlAttribute, escapeXmlText } from '../kit/xml.ts';
import type { DomAttribute } from './its/dom.ts';

const LINE_END = /(?<![ \t])[ \t]*[\r\n][ \t\r\n]*/g;
const LINE_END_OR_REFERENCE = new RegExp(`${LINE_END.source}|&[^;]+;`, 'g');

export interface CharacterRules {
  readonly preservesSpace?: boolean;
  readonly inCdata?: boolean;
  /** The vocabulary's DTD defines HTML's named characters, such as `&nbsp;`. Any other entity is a placeholder. */
  readonly htmlEntities?: boolean;
}

/** Reads character data or an attribute's value. */
export function readCharacters(source: string, span: Span, rules: CharacterRules): Piece[] {
  return scan(source, span, rules.inCdata ? LINE_END : LINE_END_OR_REFERENCE, ([written], found): Piece => {
    if (!written.startsWith('&')) return { kind: rules.preservesSpace ? 'break' : 'wrap', ...found };
    const value = (rules.htmlEntities ? decodeHTMLStrict : decodeXML)(written);
    if (value === written) return { kind: 'word', ...found };
    return /[\r\n]/.test(value) ? { kind: 'break', ...found } : { kind: 'text', value, ...found };
  });
}

/** Writes character data, or the value of an attribute that stands between `quote`s. */
export function xmlWriter(source: string, quote?: string): Writer {
  return escaping(({ pieces }) => {
    const spelling = new Spelling(pieces, source);
    const escapeCharacter = (character: string): string =>
      spelling.escapeOf(character) ?? (character === quote ? escapeXmlAttribute : escapeXmlText)(character);
    return (text) => text.replace(/[^A-Za-z\d ]/gu, escapeCharacter);
  });
}

export const cdataWriter: Writer = escaping(() => (text) => decodeXML(escapeXmlText(text)));

/** A CDATA section cannot hold its own end, so that is divided between two sections. */
export function closeCdataSafely(content: string): string {
  return content.replaceAll(']]>', ']]]]><![CDATA[>');
}

/** Where an attribute's value stands, inside its quotes. */
export function valueSpan(source: string, { name, parentNode }: DomAttribute): Span {
  const { start, innerStart } = parentNode.xml;
  for (const match of source.slice(start, innerStart).matchAll(/\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g)) {
    const end = start + match.index + match[0].length;
    if (match[1] === name) return { start: end - (match[2] as string).length + 1, end: end - 1 };
  }
  throw new RangeError(`The attribute ${name} is not in its tag`);
}
