import type { StringGrammar } from '../general/code.ts';
import { unicodeEscape } from '../layout.ts';
import { expand } from '../messages/embedded.ts';

const SPELLINGS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };

export const JAVASCRIPT_STRINGS: StringGrammar = {
  operator: '+',
  interpolation: '${',
  quote(message, model) {
    const mark = message.includes('\uFDD0') ? '`' : model.charAt(0);
    const lineEnd = mark === '`' ? /\r?\n/.exec(model)?.[0] : undefined;
    const escapeText = (text: string): string =>
      text.replace(/[\\'"`\p{Cc}\u2028\u2029\p{Surrogate}]|\$(?=\{)/gu, (found) => {
        if (found === '$') return mark === '`' ? '\\$' : found;
        if (`'"\``.includes(found)) return found === mark ? `\\${found}` : found;
        return (found === '\n' && lineEnd) || (SPELLINGS[found] ?? unicodeEscape(found));
      });
    return mark + expand(message, escapeText) + mark;
  },
  key(key, model) {
    const mark = /^["']/.exec(model)?.[0];
    return !mark && /^[A-Za-z_$][\w$]*$/.test(key) ? key : JAVASCRIPT_STRINGS.quote(key, mark ?? "'");
  },
};
