import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import type { Span } from '../../kit/markup/pieces.ts';
import { commentAbove } from '../general/comments.ts';
import { generalFormat, syntaxError } from '../general/general-format.ts';
import { isCategory } from '../messages/plurals.ts';
import type { Outline } from '../revise/outline.ts';
import { type List, MAX_DEPTH, type Mapping, type Node, stringAt, tooDeep } from '../tree/tree.ts';
import { type TomlMember, tomlSyntax } from './syntax.ts';

/** What go-i18n and Hugo keep beside a message's plural forms. */
const ABOUT_MESSAGE = /^(?:id|description|hash|leftdelim|rightdelim)$/i;

export const toml = generalFormat((text, file) => {
  const root: Mapping = { kind: 'mapping', members: [], start: 0, end: text.length };
  const rootKeys: Span[] = [];
  const tables = new Map<Mapping, Map<string, Node>>();

  function add(table: Mapping, member: TomlMember): Node {
    table.members.push(member);
    tables.set(table, (tables.get(table) ?? new Map<string, Node>()).set(member.key, member.value));
    return member.value;
  }

  /** Follows a dotted key but for its last part, and makes the tables that it names first. */
  function parentOf(table: Mapping, { keys }: AST.TOMLKey, depth: number): Mapping {
    if (depth + keys.length > MAX_DEPTH) throw tooDeep(file, text, keys[0]?.range[0] ?? 0);
    if (table === root && keys[0]) rootKeys.push(spanOf(keys[0]));
    return keys.slice(0, -1).reduce((parent, key) => {
      const found = childOf(parent, key, 'mapping');
      return (found.kind === 'list' ? found.items.at(-1) : found) as Mapping;
    }, table);
  }

  function childOf(parent: Mapping, key: KeyPart, kind: 'mapping' | 'list', note?: string): Node {
    const { start, end } = spanOf(key);
    const empty: Node = kind === 'list' ? { kind, items: [], start, end } : { kind, members: [], start, end };
    return (
      tables.get(parent)?.get(nameOf(key)) ?? add(parent, { key: nameOf(key), start, keyEnd: end, value: empty, note })
    );
  }

  function addPair(table: Mapping, { key, value, range: [start], parent }: AST.TOMLKeyValue, depth: number): void {
    const last = key.keys.at(-1) as KeyPart;
    add(parentOf(table, key, depth), {
      key: nameOf(last),
      start,
      keyEnd: last.range[1],
      value: read(value, depth + key.keys.length),
      note: commentAbove(text, start),
      prefix: text.slice(start, last.range[0]),
      isInline: parent.type === 'TOMLInlineTable',
    });
  }

  function read(node: AST.TOMLContentNode, depth: number): Node {
    const span = spanOf(node);
    if (depth > MAX_DEPTH) throw tooDeep(file, text, span.start);
    if (node.type === 'TOMLArray')
      return { kind: 'list', items: node.elements.map((item) => read(item, depth + 1)), ...span };
    if (node.type === 'TOMLValue') {
      if (node.kind === 'string') return { kind: 'string', text: node.value.replaceAll('\r\n', '\n'), ...span };
      return { kind: 'literal', text: text.slice(span.start, span.end), ...span };
    }
    const table: Mapping = { kind: 'mapping', members: [], ...span };
    for (const pair of node.body) addPair(table, pair, depth);
    return table;
  }

  const { body } = parse(text, file).body[0];
  for (const node of body) {
    if (node.type === 'TOMLKeyValue') {
      addPair(root, node, 0);
      continue;
    }
    const [parent, name] = [parentOf(root, node.key, 0), node.key.keys.at(-1) as KeyPart];
    let table = childOf(parent, name, node.kind === 'array' ? 'list' : 'mapping', commentAbove(text, node.range[0]));
    if (node.kind === 'array') {
      const { items } = table as List;
      table = { kind: 'mapping', members: [], ...spanOf(node) };
      items.push(table);
    }
    for (const pair of node.body) addPair(table as Mapping, pair, node.key.keys.length);
  }
  for (const table of tables.keys()) describeForms(table);
  return { root, syntax: tomlSyntax(text), rootKeys, outline: outlineOf(body, text) };
});

type KeyPart = AST.TOMLBare | AST.TOMLQuoted;

const nameOf = (key: KeyPart): string => (key.type === 'TOMLBare' ? key.name : key.value);
const spanOf = ({ range: [start, end] }: AST.TOMLNode): Span => ({ start, end });

function outlineOf(nodes: readonly (AST.TOMLTable | AST.TOMLKeyValue)[], text: string): Outline | undefined {
  const members = nodes.map((node) => ({
    name: text.slice(node.range[0], node.key.range[1]),
    ...spanOf(node),
    inner: node.type === 'TOMLTable' ? outlineOf(node.body, text) : undefined,
  }));
  return members.length > 0 ? { members, separator: '' } : undefined;
}

/** In a table of plural forms, the description is a note on them, and no message. */
function describeForms(table: Mapping): void {
  const forms = table.members.filter(({ key }) => !ABOUT_MESSAGE.test(key));
  if (forms.length === table.members.length || !forms.every(({ key }) => isCategory(key)) || !stringAt(table, 'other'))
    return;
  const note = stringAt(table, 'description');
  table.members.splice(0, Number.POSITIVE_INFINITY, ...forms.map((form) => ({ ...form, note: note ?? form.note })));
}

function parse(text: string, file: string): AST.TOMLProgram {
  try {
    return parseTOML(text, { tomlVersion: 'latest' });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw syntaxError(
      'TOML',
      file,
      text,
      error.index,
      error.message.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, ''),
    );
  }
}
