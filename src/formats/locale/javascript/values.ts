import type { AnyNode, ObjectExpression, TemplateLiteral } from 'acorn';
import { CodeStrings, type Operand } from '../general/code.ts';
import { commentAbove } from '../general/comments.ts';
import { MAX_DEPTH, type Member, type Node, tooDeep } from '../tree/tree.ts';
import { JAVASCRIPT_STRINGS } from './strings.ts';

/** What only tells the compiler a type, or groups: `as const`, `satisfies`, `!` and parentheses. */
export function unwrapped(node: AnyNode): AnyNode {
  const isWrapper = /^(?:Parenthesized|TS(?:As|Satisfies|NonNull))Expression$|^TSTypeAssertion$/.test(node.type);
  return isWrapper && 'expression' in node ? unwrapped(node.expression as AnyNode) : node;
}

/** Reads the expressions of a module as the values of a tree. */
export class ValueReader {
  readonly strings: CodeStrings;
  readonly #source: string;
  readonly #file: string;

  constructor(source: string, file: string) {
    this.strings = new CodeStrings(source, JAVASCRIPT_STRINGS);
    this.#source = source;
    this.#file = file;
  }

  read(expression: AnyNode, depth = 1): Node {
    const node = unwrapped(expression);
    const { start, end } = node;
    if (depth > MAX_DEPTH) throw tooDeep(this.#file, this.#source, start);
    const list = (items: readonly (AnyNode | null)[]): Node => {
      const values = items.map((item) =>
        item ? this.read(item, depth + 1) : this.strings.code({ start, end: start }),
      );
      return { kind: 'list', items: values, start, end };
    };
    switch (node.type) {
      case 'ObjectExpression':
        return { kind: 'mapping', members: this.#members(node, depth), start, end };
      case 'ArrayExpression':
        return list(node.elements);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'ConditionalExpression':
        return list(resultsOf(node));
      default:
        return this.strings.valueOf(this.#operands(node));
    }
  }

  #members({ properties }: ObjectExpression, depth: number): Member[] {
    return properties.map((property): Member => {
      const { start, end } = property;
      if (property.type === 'SpreadElement')
        return { key: '...', start, keyEnd: start, value: this.strings.code({ start, end }) };
      const { key, value, computed } = property;
      const keyEnd = computed ? this.#source.indexOf(']', key.end) + 1 : key.end;
      const name = key.type === 'Literal' ? String(key.value) : this.#source.slice(key.start, key.end);
      return { key: name, start, keyEnd, value: this.read(value, depth + 1), note: commentAbove(this.#source, start) };
    });
  }

  #operands(expression: AnyNode): Operand[] {
    const terms: AnyNode[] = [];
    let rest = expression;
    for (; rest.type === 'BinaryExpression' && rest.operator === '+'; rest = rest.left) terms.push(rest.right);
    return [rest, ...terms.reverse()].map((term): Operand => {
      const { start, end } = term;
      if (term.type === 'TemplateLiteral') return { start, end, text: this.#template(term) };
      return term.type === 'Literal' && typeof term.value === 'string'
        ? { start, end, text: term.value }
        : { start, end };
    });
  }

  #template({ quasis }: TemplateLiteral): string {
    const parts = quasis.map(({ value, end }, at) => {
      const next = quasis[at + 1];
      return (value.cooked ?? '') + (next ? this.strings.variable({ start: end, end: next.start }) : '');
    });
    return parts.join('');
  }
}

/** The expressions that a function may return, or a condition may give. */
function resultsOf(expression: AnyNode | null | undefined): AnyNode[] {
  if (!expression) return [];
  const node = unwrapped(expression);
  switch (node.type) {
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return resultsOf(node.body);
    case 'BlockStatement':
      return node.body.flatMap(resultsOf);
    case 'IfStatement':
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap(resultsOf);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(resultsOf));
    case 'ReturnStatement':
      return resultsOf(node.argument);
    default:
      return [node];
  }
}
