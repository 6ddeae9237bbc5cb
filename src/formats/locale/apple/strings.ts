import { InputError, placeAt } from '../../../core/errors.ts';
import { decodeOptions, readText } from '../../kit/decode.ts';
import { MAX_ENTRIES, tooManyEntries } from '../limits.ts';
import { type Field, resourceFormat } from '../resource.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };
const SPELLINGS: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '\r': '\\r' };

interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export const strings = resourceFormat(async (input, context) => {
  const decoded = await readText(input, decodeOptions(context));
  return { decoded, fields: parseStrings(decoded.text, input.name), dialect: { syntaxes: ['c-format'] } };
});

function parseStrings(source: string, file: string): Field[] {
  let at = 0;
  let comment: string | undefined;
  const refuse = (cause: string, offset = at): never => {
    throw new InputError(placeAt(file, source, offset), `it is not a valid strings file: ${cause}. Mend it there.`, {
      code: 'syntax-error',
    });
  };
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(source)?.[0];
    at += found?.length ?? 0;
    return found;
  };

  function skipComments(): void {
    take(/\s*/y);
    while (source.startsWith('/*', at) || source.startsWith('//', at)) {
      const found = take(/\/\*.*?\*\/|\/\/[^\r\n]*/sy) ?? refuse('a comment is not closed');
      comment = found.replace(/^\/[*/]+|\*\/$/g, '').trim();
      take(/\s*/y);
    }
  }

  function word(): Word {
    skipComments();
    const start = at;
    if (!take(/"/y))
      return { text: take(/[\w$./:-]+/y) ?? refuse('a string in double quotes is missing'), start, end: at };
    while (!take(/"/y)) if (!take(/[^"\\]+|\\./sy)) refuse('a string is not closed', start);
    return { text: unescapeString(source.slice(start + 1, at - 1)), start, end: at };
  }

  const fields: Field[] = [];
  for (skipComments(); at < source.length; skipComments()) {
    if (fields.length === MAX_ENTRIES) throw tooManyEntries(placeAt(file, source, at));
    const note = comment?.startsWith('No comment provided') ? undefined : comment;
    const key = word();
    skipComments();
    // A key alone is its own value.
    const value = take(/=/y) ? word() : undefined;
    const { start, end } = value ?? { start: key.end, end: key.end };
    skipComments();
    if (!take(/;/y)) refuse(value ? 'a semicolon is missing, or a quote lacks its backslash' : '"=" is missing', end);
    take(/[ \t]*\/\/[^\r\n]*/y);
    comment = undefined;
    const replace: Field['replace'] = (text) => ({ start, end, text: (value ? '' : ' = ') + quote(text) });
    fields.push({ key: key.text, text: (value ?? key).text, note, replace });
  }
  return fields;
}

function unescapeString(raw: string): string {
  return raw.replace(/\\(?:[uU]([\da-fA-F]{4})|([0-7]{3})|(.))/gs, (_, hex?: string, octal?: string, letter = '') => {
    if (hex || octal) return String.fromCharCode(Number(hex ? `0x${hex}` : `0o${octal}`));
    return ESCAPES[letter] ?? letter;
  });
}

function quote(text: string): string {
  return `"${text.replace(/["\\\n\t\r]/g, (found) => SPELLINGS[found] ?? `\\${found}`)}"`;
}
