import type { StringGrammar } from '../general/code.ts';
import { embed, expand } from '../messages/embedded.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', v: '\v', e: '\x1b', f: '\f' };
const SPELLINGS = new Map(Object.entries(ESCAPES).map(([letter, character]) => [character, `\\${letter}`]));
const NAME = String.raw`[A-Za-z_\x80-\u{10FFFF}][\w\x80-\u{10FFFF}]*`;
const IN_DOUBLE_QUOTES = new RegExp(
  [
    /(?<bytes>(?:\\(?:x[\dA-Fa-f]{1,2}|[0-7]{1,3}))+)/u.source,
    /\\u\{(?<point>[\dA-Fa-f]{1,6})\}/u.source,
    /\\(?<letter>[nrtvef\\$"])/u.source,
    /(?<curly>\{\$[^{}]*\})/u.source,
    String.raw`(?<unsupported>\$\{|\{\$|\$${NAME}\[)`,
    String.raw`\$${NAME}(?:->${NAME})?`,
  ].join('|'),
  'gu',
);

/** A quoted string's text, with its variables embedded. Undefined if one of them has a spelling that cannot move. */
export function unquote(literal: string): string | undefined {
  const body = literal.slice(1, -1).replaceAll('\r\n', '\n');
  if (literal.startsWith("'")) return body.replace(/\\([\\'])/g, '$1');
  if (!literal.startsWith('"')) return undefined;
  let text = '';
  let at = 0;
  for (const { 0: found, index, groups = {} } of body.matchAll(IN_DOUBLE_QUOTES)) {
    const { bytes, point, letter, curly, unsupported } = groups;
    if (unsupported) return undefined;
    text += body.slice(at, index);
    if (bytes) text += decodeBytes(bytes);
    else if (point) text += String.fromCodePoint(Math.min(Number.parseInt(point, 16), 0x10ffff));
    else if (letter) text += ESCAPES[letter] ?? letter;
    // Without braces, the letters of a translation could run on as part of the name.
    else text += embed('word', curly ?? `{${found}}`);
    at = index + found.length;
  }
  return text + body.slice(at);
}

function decodeBytes(escapes: string): string {
  const codes = escapes.split('\\').slice(1);
  return Buffer.from(codes.map((code) => Number(code.startsWith('x') ? `0${code}` : `0o${code}`))).toString();
}

export function phpStrings(lineEnd: string): StringGrammar {
  const quote = (message: string, model: string): string => {
    const keepsLineEnds = model.includes('\n');
    const needsEscapes = (keepsLineEnds ? /[\r\uFDD0]/ : /[\r\n\uFDD0]/).test(message);
    const literal =
      model.startsWith('"') || needsEscapes
        ? `"${expand(message, (text) => escapeDouble(text, keepsLineEnds))}"`
        : `'${message.replace(/'|\\(?=[\\']|$)/g, '\\$&')}'`;
    return literal.replaceAll('\n', lineEnd);
  };
  return { operator: '.', interpolation: '{$', quote, key: quote };
}

function escapeDouble(text: string, keepsLineEnds: boolean): string {
  return text.replace(/[\\"\r\n\t]|\$(?![\s\d])|(?<=\{)\$/g, (found) =>
    found === '\n' && keepsLineEnds ? found : (SPELLINGS.get(found) ?? `\\${found}`),
  );
}
