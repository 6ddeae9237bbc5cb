import { parseDocument } from 'yaml';
import type { Edit } from '../../kit/splice.ts';
import { withNewlines } from '../../kit/yaml-quirks.ts';
import { cutAtSpaces, lineEndOf, unicodeEscape } from '../layout.ts';
import type { Scalar, Syntax } from '../tree/tree.ts';

export interface YamlScalar extends Scalar {
  /** It stands within `[…]` or `{…}`. */
  readonly inFlow: boolean;
  readonly parentIndent: number;
}

// Ruby and Python read YAML 1.1, which has more line ends, and more words that are not strings, than 1.2 has.
const NEEDS_ESCAPE = /[^\P{Cc}\n\t]|[\u2028\u2029\uFEFF\uFFFE\uFFFF\p{Surrogate}]/u;
const NOT_A_STRING =
  /^(?:y|n|yes|no|on|off|true|false|null|~|=|<<|\+?\.(?:inf|nan|_*)|\+?\.?(?:e[+-]?)?\d[\w:.,+-]*|\d{4}-\d\d?-.*)$/i;
const NOT_PLAIN = /^$|^[\s\-?:,[\]{}#&*!|>'"%@`]|^\.\.\.|[\s:]$|:\s|\s#|[\n\t]/;
const NOT_PLAIN_IN_FLOW = /[,[\]{}:?]/;
const LEAST_WIDTH = 60;

export function yamlSyntax(source: string): Syntax {
  const lineEnd = lineEndOf(source);
  return {
    string(text, model) {
      const { start, end, inFlow } = model as YamlScalar;
      const raw = source.slice(start, end);
      if (/^[|>]/.test(raw)) return block(text, raw, model as YamlScalar, lineEnd);
      return { start, end, text: inline(text, raw, inFlow) };
    },
    key: (key, { start, keyEnd }) => inline(key, source.slice(start, keyEnd), false),
    member(key, text, { start, keyEnd, value }) {
      const { inFlow } = value as YamlScalar;
      const name = inline(key, source.slice(start, keyEnd), inFlow);
      const indent = ' '.repeat(start - source.lastIndexOf(lineEnd.slice(-1), start) - 1);
      return `${name}: ${inline(text, source.charAt(value.start), inFlow)}${inFlow ? ', ' : lineEnd + indent}`;
    },
  };
}

/** On one line, quoted as the model is unless the text needs more. */
function inline(text: string, model: string, inFlow: boolean): string {
  if (model.startsWith('"') || text.includes('\n') || NEEDS_ESCAPE.test(text)) return doubleQuoted(text);
  if (model.startsWith("'")) return `'${text.replaceAll("'", "''")}'`;
  const plain = !NOT_PLAIN.test(text) && !NOT_A_STRING.test(text) && !(inFlow && NOT_PLAIN_IN_FLOW.test(text));
  return plain ? text : doubleQuoted(text);
}

function doubleQuoted(text: string): string {
  return JSON.stringify(text).replace(new RegExp(NEEDS_ESCAPE, 'gu'), unicodeEscape);
}

/** Under the model's own header and indent, or in quotes if that would not read back as the text. */
function block(text: string, raw: string, { start, parentIndent }: YamlScalar, lineEnd: string): Edit {
  const body = raw.trimEnd();
  const tail = raw.slice(body.length);
  const [header = '', ...modelLines] = body.split(/\r\n?|\n/);
  const stated = /^[|>][+-]?(\d)/.exec(header)?.[1];
  const found = modelLines.find((line) => line.trim())?.search(/[^ ]/) ?? parentIndent + 2;
  const indent = ' '.repeat(stated ? parentIndent + Number(stated) : found);

  let lines = text.trimEnd().split('\n');
  if (header.startsWith('>')) {
    const width = modelLines.reduce((widest, line) => Math.max(widest, line.length - indent.length), LEAST_WIDTH);
    lines = fold(lines, modelLines.length > lines.length ? width + 1 : Number.POSITIVE_INFINITY);
  }
  const written = [header, ...lines.map((line) => line && indent + line)].join(lineEnd);
  const trial = withNewlines(`${' '.repeat(parentIndent)}- ${written}${tail}`);
  const { errors, contents } = parseDocument(trial, { logLevel: 'silent' });
  const exact = errors.length === 0 && contents?.toJSON()[0] === text && !NEEDS_ESCAPE.test(text);
  const comment = /\s+#.*/.exec(header)?.[0] ?? '';
  return { start, end: start + body.length, text: exact ? written : doubleQuoted(text) + comment };
}

/** In a folded scalar one line end reads as a space, so a real one between flush lines takes a blank line. */
function fold(lines: readonly string[], width: number): string[] {
  let flushBefore = false;
  return lines.flatMap((line) => {
    if (!line) return [''];
    const [flush, afterFlush] = [/^\S/.test(line), flushBefore];
    flushBefore = flush;
    if (!flush) return [line];
    const wrapped = cutAtSpaces(line, width).map((piece, at, all) =>
      at < all.length - 1 ? piece.slice(0, -1) : piece,
    );
    return afterFlush ? ['', ...wrapped] : wrapped;
  });
}
