import type { Piece } from '../../kit/markup/pieces.ts';
import { textContent } from '../../kit/xml.ts';
import { endsSentence } from '../../text/wrap.ts';
import { type DomElement, NODE } from '../its/dom.ts';
import { builtInRules } from '../vocabulary.ts';
import { xmlFormat } from '../xml.ts';
import { XHTML_RULES } from './xhtml.ts';

const POSITION = /^(?:x|y|dx|dy|id|textLength)$/;

/** A text for one `systemLanguage` is a translation already. */
export const svg = xmlFormat({
  rules: builtInRules(`
    <translateRule translate="no" selector="/*"/>
    <translateRule translate="yes" selector="//*:text | //*:title | //*:desc | //*:foreignObject | //*:flowRoot"/>
    ${XHTML_RULES}
    <translateRule translate="no" selector="//*:metadata//*:title | //*:text[@systemLanguage]"/>
    <withinTextRule withinText="yes" selector="//*:tspan | //*:flowSpan"/>
    <withinTextRule withinText="no" selector="//*:tspan/@x/.. | //*:tspan/@y/.. | //*:textPath"/>
    <withinTextRule withinText="nested" selector="//*:text/*:title | //*:text/*:desc"/>`),
  joint,
});

/** SVG does not wrap text, so editors put each line, and some each kerned stretch of a line, in a `tspan` of its own. */
function joint(previous: DomElement, next: DomElement): Piece | undefined {
  if (![previous, next].every(isPlacedText) || styleOf(previous) !== styleOf(next)) return undefined;
  const [before, after] = [textContent(previous.xml), textContent(next.xml)];
  const span = { start: previous.xml.innerEnd, end: next.xml.innerStart };
  const { y, dy } = next.xml.attributes;
  if (y !== undefined && y === previous.xml.attributes.y && !dy) {
    return areAdjacent(previous, next, before) ? { kind: 'text', value: '', ...span } : undefined;
  }
  const runsOn = !endsSentence(before) && (/^\s*\p{Ll}/u.test(after) || /[ ,]$/.test(before));
  return runsOn ? { kind: 'wrap', ...span } : undefined;
}

/** Columns of a table can share a line too. They stand further apart than their letters could reach. */
function areAdjacent(previous: DomElement, next: DomElement, text: string): boolean {
  const size = Number.parseFloat(previous.xml.attributes['font-size'] ?? '16');
  return Number(next.xml.attributes.x) - Number(previous.xml.attributes.x) <= (text.length + 1) * size * 0.7;
}

function isPlacedText({ localName, xml, childNodes }: DomElement): boolean {
  const isPlain = childNodes.every((node) => node.nodeType === NODE.text && node.xml.kind === 'text');
  return (
    localName === 'tspan' &&
    ('x' in xml.attributes || 'y' in xml.attributes) &&
    isPlain &&
    textContent(xml).trim() !== ''
  );
}

function styleOf({ attributes }: DomElement): string {
  return attributes.flatMap(({ name, value }) => (POSITION.test(name) ? [] : `${name}=${value}`)).join();
}
