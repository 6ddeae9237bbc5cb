import type { XmlElement, XmlNode } from '../../kit/xml.ts';
import { embed } from '../messages/embedded.ts';

const SPANS = new Set(['g', 'pc', 'mrk']);
const STARTS = new Set(['bpt', 'bx', 'sc', 'sm']);
const ENDS = new Set(['ept', 'ex', 'ec', 'em']);
const WRAPPED_LINE = /(?<=[\p{L}\p{N},;]) ?\n[ \t]+(?=\S)/gu;

/** Whether an element's text is for translation, by its own say or else as its surroundings are. */
export function isTranslatable({ attributes }: XmlElement, inherited: boolean): boolean {
  if (attributes.mtype === 'protected') return false;
  return attributes.translate === undefined ? inherited : attributes.translate !== 'no';
}

function preservesSpace(element: XmlElement | undefined): boolean {
  if (!element) return false;
  const space = element.attributes['xml:space'];
  return space ? space === 'preserve' : preservesSpace(element.parent);
}

/** An element's content as a message, with its inline codes embedded. */
export function inlineMessage(text: string, parent: XmlElement, translatable: boolean): string {
  const paired = pairedCodes(parent.children);
  const unwrap = !preservesSpace(parent);
  const outer: boolean[] = [];
  let active = translatable;

  const parts = parent.children.map((node) => {
    const raw = text.slice(node.start, node.end);
    if (node.kind === 'other') return embed('mark', raw);
    if (node.kind !== 'element') {
      if (!active) return embed('word', raw);
      return unwrap && node.kind === 'text' ? node.text.replace(WRAPPED_LINE, ' ') : node.text;
    }
    const { localName, attributes } = node;
    if (SPANS.has(localName) && node.children.length > 0) {
      const inner = isTranslatable(node, active);
      if (!inner && !/translate\s*=\s*.yes/.test(raw)) return embed('word', raw);
      const [open, close] = [text.slice(node.start, node.innerStart), text.slice(node.innerEnd, node.end)];
      return embed('open', open) + inlineMessage(text, node, inner) + embed('close', close);
    }
    if (paired.has(node) && STARTS.has(localName)) {
      outer.push(active);
      active = isTranslatable(node, active);
      return embed('open', raw);
    }
    if (paired.has(node)) {
      active = outer.pop() ?? translatable;
      return embed('close', raw);
    }
    if (attributes.ctype === 'lb' || attributes.subType === 'xlf:lb') return embed('break', raw);
    return embed(['x', 'ph', 'cp'].includes(localName) ? 'word' : 'mark', raw);
  });
  return parts.join('');
}

/** The start and end codes among siblings that match and nest. The others can only stand alone. */
function pairedCodes(nodes: readonly XmlNode[]): Set<XmlNode> {
  const paired = new Set<XmlNode>();
  const open: XmlElement[] = [];
  const depths = new Map<string | undefined, number>();
  const nameOf = ({ attributes }: XmlElement): string | undefined =>
    attributes.startRef ?? attributes.rid ?? attributes.id;
  for (const node of nodes) {
    if (node.kind !== 'element') continue;
    if (STARTS.has(node.localName)) depths.set(nameOf(node), open.push(node) - 1);
    if (!ENDS.has(node.localName)) continue;
    const depth = depths.get(nameOf(node)) ?? open.length;
    const start = open[depth];
    if (!start || nameOf(start) !== nameOf(node)) continue;
    paired.add(start).add(node);
    open.length = depth;
  }
  return paired;
}
