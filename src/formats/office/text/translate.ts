import type { Pass } from '../pass.ts';
import { Coding } from './coding.ts';
import type { Group, Node, Style } from './nodes.ts';

export interface ParagraphDetails<S extends Style> {
  readonly id: string;
  /** Whether plain copies of its text take their translation from it. */
  readonly isModel?: boolean;
  readonly headingLevel?: number;
  /** Hears of each group that was translated apart. */
  readonly onApart?: (source: Group<S>, translation: readonly Node<S>[]) => void;
}

/** A paragraph's nodes in the pass's language, or undefined if nothing in them changes. */
export function translateNodes<S extends Style>(
  source: readonly Node<S>[],
  pass: Pass,
  { id, isModel, headingLevel, onApart }: ParagraphDetails<S>,
): Node<S>[] | undefined {
  let changed = false;
  const withApartDone = (nodes: readonly Node<S>[]): Node<S>[] =>
    nodes.map((node) => {
      if (node.kind !== 'group') return node;
      if (!node.apart) return { ...node, children: withApartDone(node.children) };
      const children = translateNodes(node.children, pass, { id, onApart });
      if (!children) return node;
      changed = true;
      onApart?.(node, children);
      return { ...node, children };
    });
  const nodes = withApartDone(source);
  const coding = new Coding(nodes);
  // What is translated apart would be missing from the copies.
  if (isModel && !holdsApart(nodes)) pass.model(coding.content, coding.labels());
  const translation = pass.content(id, coding.content, headingLevel);
  if (translation) return coding.decode(translation);
  return changed ? nodes : undefined;
}

function holdsApart(nodes: readonly Node<Style>[]): boolean {
  return nodes.some((node) => node.kind === 'group' && (node.apart || holdsApart(node.children)));
}
