import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, placeAt } from '../../../core/errors.ts';
import { tooMany } from '../../kit/input.ts';
import { siblingSpace } from '../layout.ts';
import { type List, MAX_DEPTH, type Mapping, type Node, type Syntax, tooDeep } from '../tree/tree.ts';

/** A string catalogue has many for each entry. */
const MAX_VALUES = 3_000_000;

const FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is neither a value nor a key in double quotes',
  PropertyNameExpected: 'a key in double quotes is missing',
  UnexpectedEndOfString: 'a string is not closed on its line',
  UnexpectedEndOfComment: 'a comment is not closed',
  InvalidCharacter: 'a string holds a tab or another control character',
  InvalidEscapeCharacter: 'a backslash starts no known escape',
  EndOfFileExpected: 'there is more after the last bracket',
};

/** Comments and trailing commas are allowed. */
export function parseJson(text: string, file: string): Node {
  const top: List = { kind: 'list', items: [], start: 0, end: text.length };
  const open: (List | Mapping)[] = [top];
  let key = { key: '', start: 0, keyEnd: 0 };
  let count = 0;

  const add = (value: Node): void => {
    if (++count > MAX_VALUES) throw tooMany(placeAt(file, text, value.start), MAX_VALUES, 'values');
    const parent = open.at(-1);
    if (parent?.kind === 'list') parent.items.push(value);
    else parent?.members.push({ key: key.key, start: key.start, keyEnd: key.keyEnd, value });
  };
  const begin = (node: List | Mapping): void => {
    add(node);
    if (open.push(node) > MAX_DEPTH + 1) throw tooDeep(file, text, node.start);
  };
  const finish = (offset: number): void => {
    (open.pop() ?? top).end = offset + 1;
  };
  visit(
    text,
    {
      onObjectBegin: (start) => begin({ kind: 'mapping', members: [], start, end: start }),
      onArrayBegin: (start) => begin({ kind: 'list', items: [], start, end: start }),
      onObjectEnd: finish,
      onArrayEnd: finish,
      onObjectProperty(name, start, length) {
        key = { key: name, start, keyEnd: start + length };
      },
      onLiteralValue(value, start, length) {
        const end = start + length;
        if (typeof value === 'string') add({ kind: 'string', text: value, start, end });
        else add({ kind: 'literal', text: text.slice(start, end), start, end });
      },
      onError(code, offset) {
        throw new InputError(placeAt(file, text, offset), `it is not valid JSON: ${describe(code)}. Mend it there.`, {
          code: 'syntax-error',
        });
      },
    },
    { allowTrailingComma: true },
  );
  return top.items[0] ?? top;
}

function describe(code: ParseErrorCode): string {
  const name = printParseErrorCode(code);
  const words = name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return FAULTS[name] ?? words.replace(/^(?:close )?(.*) expected$/, 'a $1 is missing');
}

export function jsonSyntax(source: string): Syntax {
  return {
    string: (text, { start, end }) => ({ start, end, text: quoteLike(text, source.slice(start, end)) }),
    key: (key) => JSON.stringify(key),
    member(key, text, next) {
      const colon = /^[ \t]*:[ \t]*/.exec(source.slice(next.keyEnd, next.value.start))?.[0] ?? ': ';
      return `${JSON.stringify(key)}${colon}${JSON.stringify(text)},${siblingSpace(source, next.start)}`;
    },
  };
}

/** Keeps the optional escapes that the model uses, such as `\/`, or a `\u003c` that makes it safe in a page. */
function quoteLike(text: string, model: string): string {
  const quoted = JSON.stringify(text);
  if (!/\\[u/]/.test(model)) return quoted;
  const escapes = (model.match(/\\(?:u....|.)/g) ?? []).filter((spelling) => /^\\(?:\/|u(?!d[89a-f]))/i.test(spelling));
  const spellings = new Map(escapes.map((spelling) => [JSON.parse(`"${spelling}"`) as string, spelling]));
  return `"${quoted.slice(1, -1).replace(/\\(?:u....|.)|./gs, (found) => spellings.get(found) ?? found)}"`;
}
