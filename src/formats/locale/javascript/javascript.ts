import type { AnyNode, Program } from 'acorn';
import { generalFormat } from '../general/general-format.ts';
import type { Nature } from '../general/purpose.ts';
import { type Definition, rootOf } from '../general/roots.ts';
import { parseModule } from './parse.ts';
import { unwrapped, ValueReader } from './values.ts';

const WHOLE_EXPORT = /^(?:module\.exports|exports(?:\.default)?)$/;
const DECLARES_ONLY = /^(?:Import|Export|Variable|Empty|TS)/;

/** JavaScript and TypeScript modules. They are parsed, and never run. */
export const javascript = generalFormat((text, file) => {
  const program = parseModule(text, file);
  const reader = new ValueReader(text, file);
  const definitions: Definition[] = [];
  const defaultName = defaultExportOf(program, text);

  /** Finds the outermost objects and lists, through any calls and functions that wrap them. */
  function search(expression: AnyNode, name: string, takesStrings = false): void {
    const node = unwrapped(expression);
    const isString = node.type === 'TemplateLiteral' || (node.type === 'Literal' && typeof node.value === 'string');
    if (node.type === 'ObjectExpression' || node.type === 'ArrayExpression' || (isString && takesStrings)) {
      definitions.push({ name: name === defaultName ? '' : name, value: reader.read(node) });
    } else if (node.type === 'ExportNamedDeclaration' && node.declaration?.type === 'VariableDeclaration') {
      for (const declarator of node.declaration.declarations) search(declarator, '', true);
    } else if (node.type === 'VariableDeclarator') {
      if (node.init && node.id.type === 'Identifier') search(node.init, node.id.name, takesStrings);
    } else if (node.type === 'AssignmentExpression') {
      const target = text.slice(node.left.start, node.left.end);
      search(
        node.right,
        WHOLE_EXPORT.test(target) ? '' : lastNameIn(target),
        node.left.type === 'MemberExpression' && isTopLevel(node),
      );
    } else if (node.type === 'CallExpression') {
      // A list that is passed to a function names modules, as in `define(['jquery'], …)`.
      for (const inner of [node.callee, ...node.arguments]) if (inner.type !== 'ArrayExpression') search(inner, name);
    } else if (!/^(?:TS(?!ExportAssignment)|Import|Class)/.test(node.type)) {
      for (const inner of childrenOf(node)) search(inner, name);
    }
  }

  const statements = new Set(program.body.map(({ start }) => start));
  const isTopLevel = ({ start }: AnyNode): boolean => statements.has(start);
  search(program, '');
  const filled = definitions.filter(({ value }) => value.kind !== 'mapping' || value.members.length > 0);
  const { strings } = reader;
  return {
    root: rootOf(filled, text.length),
    syntax: strings.syntax(),
    nature: natureOf(program, filled),
    wordedCode: strings.wordedCode,
  };
});

function childrenOf(node: AnyNode): AnyNode[] {
  const values: unknown[] = Object.values(node).flat();
  return values.filter((value): value is AnyNode => typeof value === 'object' && value !== null && 'type' in value);
}

function lastNameIn(target: string): string {
  return target.split(/[^\w$-]+/).findLast(Boolean) ?? '';
}

/** The variable that is the module's value, as in `export default messages`. */
function defaultExportOf({ body }: Program, text: string): string | undefined {
  for (const statement of body) {
    let value: AnyNode | undefined;
    if (statement.type === 'ExportDefaultDeclaration') value = unwrapped(statement.declaration);
    else if (statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression') {
      const { left, right } = statement.expression;
      if (WHOLE_EXPORT.test(text.slice(left.start, left.end))) value = right;
    }
    if (value?.type === 'Identifier') return value.name;
  }
  return undefined;
}

function natureOf({ body }: Program, definitions: readonly Definition[]): Nature {
  const isLogic = (statement: AnyNode | null | undefined): boolean => {
    switch (statement?.type) {
      case undefined:
        return false;
      case 'ExportNamedDeclaration':
        return isLogic(statement.declaration);
      case 'ExportDefaultDeclaration':
        return /Function|Class/.test(statement.declaration.type);
      case 'VariableDeclaration':
        return statement.declarations.some(({ init }) => /Function|Class|New/.test(init?.type ?? ''));
      case 'ExpressionStatement':
        return statement.directive === undefined && statement.expression.type !== 'AssignmentExpression';
      default:
        return !DECLARES_ONLY.test(statement?.type ?? '');
    }
  };
  if (body.some(isLogic)) return 'logic';
  return definitions.some(({ name }) => !name) ? 'data' : 'constants';
}
