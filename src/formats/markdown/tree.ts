import type { Span } from '../kit/markup/pieces.ts';
import type { Match } from './dialects/source.ts';

/** One of micromark's tokens. Every character of the file lies in one. */
export interface Node extends Span {
  readonly type: string;
  readonly children: readonly Node[];
  readonly match?: Match;
}

/** Labels match whatever their case and spacing. */
export function normalLabel(label: string): string {
  return label
    .replace(/[ \t\r\n]+/g, ' ')
    .replace(/^ | $/g, '')
    .toLowerCase()
    .toUpperCase();
}

export function child(node: Node | undefined, type: string): Node | undefined {
  return node?.children.find((inner) => inner.type === type);
}

/** The outermost nodes inside `node` that pass. */
export function descendants(node: Node, passes: (node: Node) => boolean): Node[] {
  return node.children.flatMap((inner) => (passes(inner) ? [inner] : descendants(inner, passes)));
}

const LINE_PREFIXES = new Set(['blockQuotePrefix', 'listItemIndent', 'linePrefix', 'gfmFootnoteDefinitionIndent']);

export function isLinePrefix({ type }: Node): boolean {
  return LINE_PREFIXES.has(type);
}

/** A node's text with spaces in place of the markers of the quotes and lists round it. */
export function withoutPrefixes(text: string, node: Node): string {
  let result = '';
  let at = node.start;
  for (const { start, end } of descendants(node, isLinePrefix)) {
    result += text.slice(at, start) + ' '.repeat(end - start);
    at = end;
  }
  return result + text.slice(at, node.end);
}
