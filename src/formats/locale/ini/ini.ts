import { commentAbove } from '../general/comments.ts';
import { generalFormat, syntaxError } from '../general/general-format.ts';
import { lineEndOf, siblingSpace } from '../layout.ts';
import type { Mapping, Syntax } from '../tree/tree.ts';
import { type IniValue, readValue, writeValue } from './values.ts';

const BLANK_OR_COMMENT = /(?:\s+|(?:[;#]|\/\/|<\?php).*)/y;
const SECTION = /\[([^\r\n]*?)\](?=[ \t]*(?:[;#\r\n]|$))/y;
const KEY = /([^=\r\n]*)=[ \t]*|([^:\r\n]*):[ \t]*/y;

/** INI has no standard. This reads what PHP, Go, Python and OBS write. */
export const ini = generalFormat((text, file) => {
  const root: Mapping = { kind: 'mapping', members: [], start: 0, end: text.length };
  let section = root;
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };

  while (at < text.length) {
    const start = at;
    if (take(BLANK_OR_COMMENT)) continue;
    const name = take(SECTION)?.[1];
    if (name !== undefined) {
      section = { kind: 'mapping', members: [], start, end: at };
      root.members.push({ key: name, start, keyEnd: at, value: section });
      continue;
    }
    const [, beforeEquals, beforeColon] = take(KEY) ?? [];
    const key = (beforeEquals ?? beforeColon)?.trimEnd();
    if (!key)
      throw syntaxError('INI', file, text, start, 'this line is neither a section, a comment nor "key = value"');
    const value = readValue(text, at, siblingSpace(text, start).replace(/[\r\n]/g, '').length);
    if (!value) throw syntaxError('INI', file, text, at, 'this quote is not closed');
    section.members.push({ key, start, keyEnd: start + key.length, value, note: commentAbove(text, start) });
    section.end = at = value.end;
  }
  return { root, syntax: iniSyntax(text) };
});

function iniSyntax(source: string): Syntax {
  const lineEnd = lineEndOf(source);
  const write = (text: string, model: IniValue): string => writeValue(text, model, source).replaceAll('\n', lineEnd);
  return {
    string: (text, model) => ({ start: model.start, end: model.end, text: write(text, model as IniValue) }),
    // Only a section can name the file's language.
    key: (key) => `[${key}]`,
    member(key, text, { start, keyEnd, value }) {
      const indent = siblingSpace(source, start).replace(/[\r\n]/g, '');
      return key + source.slice(keyEnd, value.start) + write(text, value as IniValue) + lineEnd + indent;
    },
  };
}
