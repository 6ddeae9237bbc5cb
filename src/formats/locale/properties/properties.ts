import { InputError, placeAt } from '../../../core/errors.ts';
import { decodeOptions, readText } from '../../kit/decode.ts';
import { unicodeEscape } from '../layout.ts';
import { MAX_ENTRIES, tooManyEntries } from '../limits.ts';
import { type Field, resourceFormat } from '../resource.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', f: '\f' };
const SPELLINGS = new Map(Object.entries(ESCAPES).map(([letter, character]) => [character, `\\${letter}`]));
const CONTINUATION = String.raw`\\(?:\r\n|\n|\r)[ \t\f]*`;
const KEY = new RegExp(
  String.raw`^((?:${CONTINUATION}|\\.|[^\\=: \t\f])*)((?:[ \t\f]|${CONTINUATION})*[=:]?(?:[ \t\f]|${CONTINUATION})*)`,
  's',
);
const ESCAPE = new RegExp(String.raw`${CONTINUATION}|\\(?:u([\da-fA-F]{4})|(.)|$)`, 'gs');

export const properties = resourceFormat(async (input, context) => {
  const decoded = await readText(input, decodeOptions(context));
  const source = decoded.text;
  // A file that escapes all it could, or is in Latin-1, may be for a reader that knows no UTF-8.
  const asciiOnly =
    /^(?:iso-8859-1|windows-1252)$/.test(decoded.encoding) ||
    (/\\u(?!00[0-7])/.test(source) && !/\P{ASCII}/u.test(source));
  const fields: Field[] = [];

  for (const { start, line, comment } of logicalLines(source)) {
    if (fields.length === MAX_ENTRIES) throw tooManyEntries(placeAt(input.name, source, start));
    const decode = (raw: string): string =>
      raw.replace(ESCAPE, (_, hex?: string, letter = '') => {
        if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
        if (letter !== 'u') return ESCAPES[letter] ?? letter;
        throw new InputError(
          placeAt(input.name, source, start),
          'a \\u needs four hex digits. For a backslash, write \\\\.',
          { code: 'syntax-error' },
        );
      });
    const [head = '', key = '', separator] = KEY.exec(line) ?? [];
    const text = decode(line.slice(head.length));
    fields.push({
      key: decode(key),
      text,
      note: comment,
      fixed: /^(?:true|false)$/.test(text),
      replace(value) {
        const written = (separator ? '' : '=') + escapeValue(value, asciiOnly);
        return { start: start + head.length, end: start + line.length, text: written };
      },
    });
  }
  return { decoded, fields, dialect: { messageFormat: true } };
});

/** Each property from its key to its end, over continued lines, with the comment just above it. */
function* logicalLines(source: string): Generator<{ start: number; line: string; comment: string | undefined }> {
  let comments: string[] = [];
  let start: number | undefined;
  for (const { 1: indent = '', 2: content = '', index } of source.matchAll(/([ \t\f]*)([^\r\n]*)(?:\r\n|\n|\r|$)/g)) {
    if (start === undefined && /^(?:[#!]|$)/.test(content)) {
      if (content) comments.push(content.slice(1).trim());
      else comments = [];
      continue;
    }
    start ??= index + indent.length;
    const end = index + indent.length + content.length;
    if (content.replaceAll('\\\\', '').endsWith('\\') && end < source.length) continue;
    yield { start, line: source.slice(start, end), comment: comments.join(' ').trim() || undefined };
    [start, comments] = [undefined, []];
  }
}

function escapeValue(text: string, asciiOnly: boolean): string {
  const escaped = text.replace(/[\\\n\t\r\f]|^[ =:]/g, (found) => SPELLINGS.get(found) ?? `\\${found}`);
  return escaped.replace(asciiOnly ? /[^ -~]/g : /\p{Cc}/gu, unicodeEscape);
}
