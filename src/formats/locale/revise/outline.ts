import type { XmlElement } from '../../kit/xml.ts';
import { isScalar, type Node } from '../tree/tree.ts';

/** How a keyed file's text divides into members, which can be added, replaced and removed one by one. */
export interface Outline {
  readonly members: readonly OutlineMember[];
  /** What must stand between two members. */
  readonly separator: '' | ',';
  /** Its members end by themselves, as elements do, and so may share a line without a separator. */
  readonly isSelfDelimiting?: boolean;
}

/** A key with its value, an item of a list, or an element. Its offsets leave out the comments round it. */
export interface OutlineMember {
  /** Tells it from its siblings. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly inner?: Outline;
}

const NAMING_ATTRIBUTES = ['name', 'id', 'key', 'resname', 'original', 'quantity', 'product'];
const TRAILING_COMMENT = /[ \t]*#[^\r\n]*/y;

/** Of JSON, YAML and the like. Undefined for a value that has no members, or whose members lie scattered. */
export function treeOutline(node: Node, text: string): Outline | undefined {
  if (isScalar(node)) return undefined;
  const members =
    node.kind === 'mapping'
      ? node.members.map(({ key, start, keyEnd, value }) => treeMember(key, start, keyEnd, value, text))
      : node.items.map((item, at) => treeMember(String(at), itemStart(item, node, text), item.start, item, text));
  const last = members.at(-1);
  if (!last || members.some(({ start }, at) => start < (members[at - 1]?.end ?? 0))) return undefined;
  const isBracketed = node.end > last.end && ']})'.includes(text.charAt(node.end - 1));
  return { members, separator: isBracketed && !/#[^\n]*$/.test(text.slice(last.end, node.end)) ? ',' : '' };
}

function treeMember(name: string, start: number, keyEnd: number, value: Node, text: string): OutlineMember {
  const inner = treeOutline(value, text);
  const last = inner?.separator === '' ? inner.members.at(-1) : undefined;
  if (!last)
    return { name, start, end: Math.max(keyEnd, start + text.slice(start, value.end).trimEnd().length), inner };
  // A block has no bracket, and ends with the line of its last member.
  TRAILING_COMMENT.lastIndex = last.end;
  return { name, start, end: TRAILING_COMMENT.test(text) ? TRAILING_COMMENT.lastIndex : last.end, inner };
}

/** An item of a YAML block starts at its dash. */
function itemStart(item: Node, list: Node, text: string): number {
  const dash = text[list.start] === '-' ? text.lastIndexOf('-', item.start - 1) : -1;
  return dash < list.start ? item.start : dash;
}

export function xmlOutline(parent: XmlElement): Outline {
  const elements = parent.children.filter((node) => node.kind === 'element');
  const members = elements.flatMap((element, at): OutlineMember[] => {
    // In a property list, a key belongs to the value after it.
    if (element.name === 'key' && at + 1 < elements.length) return [];
    const key = elements[at - 1]?.name === 'key' ? elements[at - 1] : undefined;
    const name = [element.name, ...NAMING_ATTRIBUTES.map((attribute) => element.attributes[attribute])].join(' ');
    const inner = element.children.some(({ kind }) => kind === 'element') ? xmlOutline(element) : undefined;
    return [{ name: key ? `key ${element.start}` : name, start: (key ?? element).start, end: element.end, inner }];
  });
  return { members, separator: '', isSelfDelimiting: true };
}

/** For a file with one key to a line: each value's lines are a member. `values` are in order. */
export function lineOutline(text: string, values: readonly Omit<OutlineMember, 'inner'>[]): Outline {
  const members: OutlineMember[] = [];
  const restOfLine = /[^\r\n]*/y;
  for (const { name, start: valueStart, end: valueEnd } of values) {
    const previous = members.at(-1);
    if (previous && valueStart < previous.end) {
      if (valueEnd > previous.end) members[members.length - 1] = { ...previous, end: valueEnd };
      continue;
    }
    let start = valueStart;
    while (start > 0 && !'\r\n'.includes(text.charAt(start - 1))) start--;
    while (start < valueStart && ' \t'.includes(text.charAt(start))) start++;
    restOfLine.lastIndex = valueEnd;
    restOfLine.test(text);
    members.push({ name, start, end: restOfLine.lastIndex });
  }
  return { members, separator: '' };
}
