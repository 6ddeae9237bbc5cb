import { parse, postprocess, preprocess } from 'micromark';
import { gfm } from 'micromark-extension-gfm';
import { subtokenize } from 'micromark-util-subtokenize';
import type { Event } from 'micromark-util-types';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { dialects } from './dialects/extension.ts';
import { Source } from './dialects/source.ts';
import { blockLimit, limitsFor, refuseBlock } from './limits.ts';
import { type Node, normalLabel } from './tree.ts';
import type { Syntax } from './write/escape.ts';

/** Some whole blocks. A list may go on in the next. */
interface Window {
  readonly nodes: readonly Node[];
  /** The labels of its link definitions, as `normalLabel` writes them. */
  readonly labels: readonly string[];
}

/** micromark's time grows with the square of the number of lists and quotes, so it gets about this much at once. */
const WINDOW = 8192;

/** A template in a link's target, whose spaces would keep it from being read as a link. */
const TEMPLATE_IN_TARGET = /\{(?<=\](?:\(|:[ \t\r\n]{0,20})<?[^\s()]{0,200}\{)[{%][^{}`\r\n]{1,500}\}\}?/g;
const LIKELY_DEFINITION = /^[ \t>]*\[([^[\]^][^[\]]*)\]:/gm;

/** A link may use a label that a later window defines. This guess is nearly always right, which saves a second pass. */
export function likelyLabels(body: string): Set<string> {
  return new Set(Array.from(body.matchAll(LIKELY_DEFINITION), ([, label = '']) => normalLabel(label)));
}

/** Parses what follows `start`, which is where the front matter ends. */
export function* parseMarkdown(skeleton: Skeleton, start: number, { mdx, labels }: Syntax): Generator<Window> {
  const source = new Source(skeleton.source, mdx);
  const text = source.text
    .replace(TEMPLATE_IN_TARGET, (template) => 'x'.repeat(template.length))
    // micromark would skip one at the start of a window without counting it.
    .replaceAll('\uFEFF', '\u200B');
  const extensions = [gfm(), dialects(source), limitsFor(skeleton)];

  for (let [from, size] = [start, WINDOW]; from < text.length; ) {
    const wanted = skeleton.endOfLine(skeleton.lineAt(from + size));
    const limit = blockLimit(skeleton, from, wanted);
    const to = limit?.end ?? wanted;
    const parser = parse({ extensions });
    parser.defined = [...labels];
    source.reach = 0;
    const chunks = preprocess()(text.slice(from, to), undefined, true);
    const events = parser.document({ line: 1, column: 1, offset: from }).write(chunks);
    const cutIn = (nodes: readonly Node[]): number =>
      to === text.length ? to : source.reach > to ? from : lastBlockStart(nodes, text);
    // One pass finds the blocks. Their insides cost more, and are of no use while a long block has not ended.
    subtokenize(events);
    const isUnfinished = size > WINDOW && cutIn(treeOf(events)) <= from;
    const found = isUnfinished ? [] : treeOf(postprocess(events));
    const cut = cutIn(found);
    if (cut > from) {
      yield { nodes: before(found, cut), labels: parser.defined.slice(labels.size) };
      [from, size] = [cut, WINDOW];
    } else if (limit) refuseBlock(skeleton, from, limit);
    else size *= 4;
  }
}

const NO_CHILDREN: readonly Node[] = [];

/** Each list of children is cut to size, since one that grew by `push` keeps room for 17. */
function treeOf(events: readonly Event[]): Node[] {
  const nodes: Node[] = [];
  const firstChildren: number[] = [];
  for (const [kind, { type, start, end, match }] of events) {
    if (kind === 'enter') firstChildren.push(nodes.length);
    else {
      const first = firstChildren.pop() ?? 0;
      const children = first < nodes.length ? nodes.splice(first) : NO_CHILDREN;
      nodes.push({ type, start: start.offset, end: end.offset, children, match });
    }
  }
  return nodes;
}

const isList = ({ type }: Node): boolean => type === 'listOrdered' || type === 'listUnordered';

/** The line on which the last block or list item begins. The window may have cut that one short, and no other. */
function lastBlockStart(nodes: readonly Node[], text: string): number {
  const block = nodes.findLast(({ type }) => !/^line(?:Ending|Prefix)/.test(type));
  const last = block && isList(block) ? block.children.findLast(({ type }) => type === 'listItemPrefix') : block;
  let start = last?.start ?? nodes.at(-1)?.end ?? 0;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start;
}

function before(nodes: readonly Node[], cut: number): Node[] {
  return nodes
    .filter(({ start }) => start < cut)
    .map((node) => (isList(node) ? { ...node, children: node.children.filter(({ start }) => start < cut) } : node));
}
