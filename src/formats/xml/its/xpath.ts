import fontoxpath, { type IDomFacade } from 'fontoxpath';
import {
  childrenOf,
  type DomAttribute,
  type DomDocument,
  type DomElement,
  type DomLeaf,
  type DomNode,
  isElement,
  type Namespaces,
  NODE,
} from './dom.ts';

/** What the names in an expression mean. */
export interface Scope {
  readonly namespaces: Namespaces;
  readonly variables: Readonly<Record<string, string>>;
}

const sibling = (node: DomNode, by: number): DomNode | null =>
  ('index' in node && childrenOf(node.parentNode)[node.index + by]) || null;

const FACADE = {
  getAllAttributes: (element: DomElement) => element.attributes,
  getAttribute: (element: DomElement, name: string) => element.xml.attributes[name] ?? null,
  getChildNodes: childrenOf,
  getData: (node: DomAttribute | DomLeaf) => (node.nodeType === NODE.attribute ? node.value : node.xml.text),
  getFirstChild: (node: DomNode) => childrenOf(node)[0] ?? null,
  getLastChild: (node: DomNode) => childrenOf(node).at(-1) ?? null,
  getNextSibling: (node: DomNode) => sibling(node, 1),
  getPreviousSibling: (node: DomNode) => sibling(node, -1),
  getParentNode: (node: DomNode) => node.parentNode,
} as unknown as IDomFacade;

function optionsOf({ namespaces }: Scope): { namespaceResolver(prefix: string): string | null } {
  // As in XPath 1.0, a name without a prefix is in no namespace.
  return { namespaceResolver: (prefix) => (prefix && namespaces[prefix]) || null };
}

/** The text of the first thing that an expression gives. */
export function stringAt(node: DomNode, expression: string, scope: Scope): string {
  return fontoxpath.evaluateXPathToString(`(${expression})[1]`, node, FACADE, scope.variables, optionsOf(scope));
}

function nodesAt(node: DomNode, expression: string, scope: Scope): DomNode[] {
  return fontoxpath.evaluateXPathToNodes<DomNode>(expression, node, FACADE, scope.variables, optionsOf(scope));
}

/** A step that names elements or attributes, with any predicates. */
const NAME_STEP =
  /^(?<at>@?)(?:(?<prefix>\*|[\p{L}_][\p{L}\d_.-]*):)?(?<name>\*|[\p{L}_][\p{L}\d_.-]*)\s*(?<predicates>\[.*\])?$/su;

/**
 * The nodes that a selector picks, in no order. The engine sorts the result of a whole path in quadratic time, so
 * paths are followed here a step at a time, and it evaluates only the steps that are more than a name.
 */
export function select(document: DomDocument, selector: string, scope: Scope): DomNode[] {
  return splitOutsideBrackets(selector, '|').flatMap((path) => {
    let nodes: readonly DomNode[] = [document];
    const steps = splitOutsideBrackets(path, '/');
    for (let at = steps[0] === '' ? 1 : 0; at < steps.length; at++) {
      if (steps[at] !== '') nodes = follow(nodes, steps[at] as string, scope);
      else if (at + 1 < steps.length) nodes = descend(document, nodes, steps[++at] as string, scope);
    }
    return nodes;
  });
}

/** Follows `//step`. */
function descend(document: DomDocument, from: readonly DomNode[], step: string, scope: Scope): DomNode[] {
  const { at, name = '*', predicates } = NAME_STEP.exec(step)?.groups ?? {};
  if (from[0] !== document || name === '*') return follow([...withDescendants(from)], step, scope);
  const named = at ? document.attributesNamed(name) : document.elementsNamed(name);
  if (!predicates) return named.filter(nameTest(step, scope));
  return follow([...new Set(named.map(({ parentNode }) => parentNode))], step, scope);
}

function follow(from: readonly DomNode[], step: string, scope: Scope): DomNode[] {
  const groups = NAME_STEP.exec(step)?.groups;
  if (!groups || groups.predicates) return [...new Set(from.flatMap((node) => nodesAt(node, step, scope)))];
  const named = (node: DomNode): readonly (DomElement | DomAttribute)[] => {
    if (!groups.at) return childrenOf(node).filter(isElement);
    return isElement(node) ? node.attributes : [];
  };
  return from.flatMap(named).filter(nameTest(step, scope));
}

function nameTest(step: string, { namespaces }: Scope): (node: DomElement | DomAttribute) => boolean {
  const { prefix, name } = NAME_STEP.exec(step)?.groups ?? {};
  const anyNamespace = prefix === '*' || (!prefix && name === '*');
  const namespace = prefix ? namespaces[prefix] : null;
  if (!anyNamespace && namespace === undefined) throw new Error(`the prefix "${prefix}" is not declared`);
  return (node) => (name === '*' || node.localName === name) && (anyNamespace || node.namespaceURI === namespace);
}

function withDescendants(nodes: readonly DomNode[]): Set<DomNode> {
  const found = new Set(nodes);
  for (const node of found) for (const child of childrenOf(node)) if (isElement(child)) found.add(child);
  return found;
}

function splitOutsideBrackets(expression: string, separator: string): string[] {
  const pieces = [''];
  let depth = 0;
  for (const [token] of expression.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    if (token === '[' || token === '(') depth++;
    if (token === ']' || token === ')') depth--;
    if (token === separator && depth === 0) pieces.push('');
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim());
}

const LITERAL = /"[^"]*"|'[^']*'/g;
const LATER_SYNTAX =
  /\b(?:for|let|some|every)\s*\$|[\w)\]'.*]\s*(?<![\p{L}_:.-])to(?![\w.:-])|\b(?:function[\w-]*|trace)\s*\(|!(?!=)|\(:|=>|[#{]/u;

/** Whether an expression has the loops, ranges or functions of later XPath, with which a few bytes can fill the heap. */
export function exceedsXPath1(expression: string): boolean {
  return LATER_SYNTAX.test(expression.replace(LITERAL, "''"));
}
