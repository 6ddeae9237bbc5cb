import { Engine } from 'php-parser';
import { InputError } from '../../../core/errors.ts';
import type { Span } from '../../kit/markup/pieces.ts';
import { CodeStrings, type Operand } from '../general/code.ts';
import { commentAbove } from '../general/comments.ts';
import { generalFormat, syntaxError } from '../general/general-format.ts';
import { type Definition, rootOf } from '../general/roots.ts';
import { lineEndOf } from '../layout.ts';
import { MAX_DEPTH, type Member, type Node, tooDeep } from '../tree/tree.ts';
import { parsePhpMessage } from './plurals.ts';
import { phpStrings, unquote } from './strings.ts';

/** The fields that are read here, of any of php-parser's nodes. Its own types do not tell the nodes apart. */
interface PhpNode {
  readonly kind: string;
  readonly loc: Readonly<Record<'start' | 'end', { readonly offset: number }>>;
  readonly type?: string;
  readonly name?: string | PhpNode;
  readonly key?: PhpNode | null;
  readonly value?: PhpNode;
  readonly expr?: PhpNode | null;
  readonly expression?: PhpNode;
  readonly left?: PhpNode;
  readonly right?: PhpNode;
  readonly what?: PhpNode;
  readonly offset?: PhpNode | false;
  readonly body?: PhpNode | null;
  readonly items?: readonly PhpNode[];
  readonly children?: readonly PhpNode[];
  readonly constants?: readonly PhpNode[];
  readonly arguments?: readonly PhpNode[];
}

const LOGIC = /^(?:function|class|trait|interface|enum|echo|foreach|for|while|switch|try)$/;

/** PHP files that return an array, fill one key by key, or define constants. They are parsed, and never run. */
export const php = generalFormat((text, file) => {
  const strings = new CodeStrings(text, phpStrings(lineEndOf(text)));
  const definitions: Definition[] = [];
  let holdsLogic = false;
  let holdsHtml = false;

  // The parser lets the last expression of a statement take in the semicolon.
  const spanOf = ({ loc }: PhpNode): Span => {
    const [start, end] = [loc.start.offset, loc.end.offset];
    return { start, end: text[end - 1] === ';' ? start + text.slice(start, end - 1).trimEnd().length : end };
  };
  const sourceOf = (node: PhpNode): string => text.slice(spanOf(node).start, spanOf(node).end);
  const textOf = (node: PhpNode): string | undefined =>
    /^(?:string|encapsed)$/.test(node.kind) ? unquote(sourceOf(node)) : undefined;
  const nameOf = (node: PhpNode): string => textOf(node) ?? sourceOf(node);

  function read(node: PhpNode, depth = 1): Node {
    if (depth > MAX_DEPTH) throw tooDeep(file, text, spanOf(node).start);
    if (node.kind !== 'array')
      return strings.valueOf(termsOf(node).map((term): Operand => ({ ...spanOf(term), text: textOf(term) })));
    const entries = node.items ?? [];
    const valueIn = (entry: PhpNode): Node => read(entry.value ?? entry, depth + 1);
    if (entries.every(({ key }) => !key)) return { kind: 'list', items: entries.map(valueIn), ...spanOf(node) };
    const members = entries.map((entry, at): Member => {
      const { start, end } = spanOf(entry.key ?? entry);
      const key = entry.key ? nameOf(entry.key) : String(at);
      return { key, start, keyEnd: entry.key ? end : start, value: valueIn(entry), note: commentAbove(text, start) };
    });
    return { kind: 'mapping', members, ...spanOf(node) };
  }

  /** `$lang['menu']['open']` is `menu.open`. */
  function pathOf({ kind, what, offset }: PhpNode): string {
    if (kind !== 'offsetlookup' || !what) return '';
    return [pathOf(what), offset ? nameOf(offset) : '[]'].filter(Boolean).join('.');
  }

  function define(name: string, node: PhpNode | null | undefined): void {
    if (node?.kind === 'array' || (node && name)) definitions.push({ name, value: read(node) });
    // As in `array_merge($lang, [...])`.
    else for (const argument of node?.arguments ?? []) define(name, argument);
  }

  function visit(node: PhpNode): void {
    const { kind, expression, left, right, what, arguments: [first, second] = [] } = node;
    holdsLogic ||= LOGIC.test(kind);
    holdsHtml ||= kind === 'inline' && /<[A-Za-z!]/.test(sourceOf(node));
    if (kind === 'return') define('', node.expr);
    else if (kind === 'assign' && left) define(pathOf(left), right);
    else if (kind === 'call' && what?.name === 'define' && first) define(nameOf(first), second);
    else if (kind === 'constant') define(nameOf(node.name as PhpNode), node.value);
    else if (!LOGIC.test(kind))
      for (const inner of node.children ?? node.constants ?? [expression ?? node.body]) if (inner) visit(inner);
  }

  visit(parse(text, file));
  if (holdsHtml) {
    throw new InputError({ file }, 'it is a page, not a list of messages.', {
      code: 'wrong-format',
      hint: {
        option: 'format',
        text: 'To translate its HTML, set {option} to html.',
        otherwise: 'Give it the extension .phtml.',
      },
    });
  }
  const syntax = { ...strings.syntax(), parse: parsePhpMessage };
  return {
    root: rootOf(definitions, text.length),
    syntax,
    nature: holdsLogic ? 'logic' : 'data',
    wordedCode: strings.wordedCode,
  };
});

function termsOf(node: PhpNode): PhpNode[] {
  const isJoined = node.kind === 'bin' && node.type === '.' && node.left && node.right;
  if (!isJoined) return [node];
  const terms = termsOf(node.left);
  terms.push(...termsOf(node.right));
  return terms;
}

function parse(text: string, file: string): PhpNode {
  try {
    return new Engine({ ast: { withPositions: true }, lexer: { short_tags: true } }).parseCode(
      text,
      file,
    ) as unknown as PhpNode;
  } catch (error) {
    if (!(error instanceof Error) || error instanceof RangeError) throw error;
    const { lineNumber = 1, columnNumber = 0 } = error as { lineNumber?: number; columnNumber?: number };
    const lineStart = text.split('\n', lineNumber - 1).reduce((offset, line) => offset + line.length + 1, 0);
    const cause = error.message
      .replace(/^Parse Error : (?:syntax error, )?| \(T_\w+\)| on line \d+$/g, '')
      .slice(0, 200);
    throw syntaxError('PHP', file, text, lineStart + columnNumber, cause);
  }
}
