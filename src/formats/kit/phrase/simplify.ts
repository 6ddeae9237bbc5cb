import type { Content, Inline } from '../../../core/segment.ts';
import { splitEdges } from '../../../core/text.ts';
import { type Fixed, type Node, originalOf, type Span } from './tree.ts';

/** The same content in as few codes as can stand for it, since each one is paid for and can be lost. */
export function simplify(nodes: readonly Node[]): Node[] {
  const simple = nodes.map((node) => (isSpan(node) ? simplifySpan(node) : node));
  const runs: { kind: Fixed['kind']; original: Inline[] }[] = [];
  const result: Node[] = [];
  for (const node of absorbIntoBreaks(simple)) {
    const run = runs.at(-1) === result.at(-1) ? runs.at(-1) : undefined;
    if (!isFixed(node)) {
      result.push(node);
      continue;
    }
    const kind = run && mergedKind(run.kind, node.kind);
    if (run && kind) {
      run.kind = kind;
      for (const inline of node.original) run.original.push(inline);
    } else {
      const started = { kind: node.kind, original: [...node.original] };
      runs.push(started);
      result.push(started);
    }
  }
  return result;
}

function mergedKind(a: Fixed['kind'], b: Fixed['kind']): Fixed['kind'] | undefined {
  if (a === 'mark' || b === 'mark') return a === 'mark' ? b : a;
  return a === b ? a : undefined;
}

function simplifySpan(span: Span): Node {
  const children = simplify(span.children);
  const [only] = children.length === 1 ? children : [];
  if (only && isSpan(only))
    return { ...only, open: [...span.open, ...only.open], close: [...only.close, ...span.close] };
  if (children.length === 0) return { kind: 'mark', original: originalOf(span) };
  if (only && isFixed(only)) return { kind: only.kind, original: originalOf(span) };
  return children.every(isBlank) ? { kind: blankKind(children), original: originalOf(span) } : { ...span, children };
}

function blankKind(nodes: readonly Node[]): Fixed['kind'] {
  return nodes.some(isBreak) ? 'break' : 'space';
}

/** The white space round a break is part of it, so that indentation comes back as it was. */
function absorbIntoBreaks(nodes: readonly Node[]): Node[] {
  const split = nodes.flatMap((node): Node | Node[] => (typeof node === 'string' ? splitEdges(node) : node));
  const result: Node[] = [];
  for (let at = 0; at < split.length; ) {
    let end = at;
    while (end < split.length && isBlank(split[end] as Node)) end++;
    const run = split.slice(at, Math.max(end, at + 1));
    at += run.length;
    for (const node of run.some(isBreak) ? [{ kind: 'break', original: run.flatMap(originalOf) } as const] : run) {
      const last = result.at(-1);
      if (typeof node === 'string' && typeof last === 'string') result[result.length - 1] = last + node;
      else result.push(node);
    }
  }
  return result;
}

export interface Peeled {
  readonly before: Content;
  readonly nodes: readonly Node[];
  readonly after: Content;
}

/** Takes off what a translation cannot move: blanks at the edges, and spans that wrap everything. */
export function peel(nodes: readonly Node[]): Peeled {
  const start = peelEdge(nodes, 'open');
  const end = peelEdge(start.rest, 'close');
  const [only] = end.rest.length === 1 ? end.rest : [];
  if (!only || !isSpan(only)) return { before: start.taken, nodes: end.rest, after: end.taken };
  const inner = peel(only.children);
  return {
    before: [...start.taken, ...only.open, ...inner.before],
    nodes: inner.nodes,
    after: [...inner.after, ...only.close, ...end.taken],
  };
}

/** Blanks just inside a span at the edge go into that span's own code. */
function peelEdge(nodes: readonly Node[], side: 'open' | 'close'): { taken: Content; rest: Node[] } {
  const inward = <Item>(items: readonly Item[]): Item[] => (side === 'open' ? [...items] : items.toReversed());
  const ordered = inward(nodes);
  const found = ordered.findIndex((node) => !isBlank(node));
  const blanks = ordered.splice(0, found < 0 ? ordered.length : found);
  const [edge] = ordered;
  if (typeof edge === 'string') {
    const kept = side === 'open' ? edge.trimStart() : edge.trimEnd();
    blanks.push(side === 'open' ? edge.slice(0, edge.length - kept.length) : edge.slice(kept.length));
    ordered[0] = kept;
  } else if (edge?.kind === 'span') {
    const { taken, rest } = peelEdge(edge.children, side);
    ordered[0] = { ...edge, children: rest, [side]: inward([edge[side], taken]).flat() };
  }
  return { taken: inward(blanks).flatMap(originalOf), rest: inward(ordered) };
}

function isSpan(node: Node): node is Span {
  return typeof node !== 'string' && node.kind === 'span';
}

function isFixed(node: Node): node is Fixed {
  return typeof node !== 'string' && node.kind !== 'span';
}

function isBreak(node: Node): boolean {
  return isFixed(node) && node.kind === 'break';
}

function isBlank(node: Node): boolean {
  return typeof node === 'string' ? !/\S/.test(node) : node.kind !== 'span' && node.kind !== 'word';
}
