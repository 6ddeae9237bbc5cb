import { type Attribute, Junk, Message, type Pattern, parse, type Resource, Term } from '@fluent/syntax';
import { decodeOptions, readText } from '../../kit/decode.ts';
import { checkSize } from '../../kit/input.ts';
import { keyedFormat } from '../catalogue.ts';
import { syntaxError } from '../general/general-format.ts';
import { lineEndOf } from '../layout.ts';
import { type Field, resourceFormat } from '../resource.ts';
import type { Outline, OutlineMember } from '../revise/outline.ts';
import { tooDeep } from '../tree/tree.ts';
import { parsePattern } from './pattern.ts';
import { comparableWordings } from './wordings.ts';

/** The parser holds a syntax tree of about a hundred times the file's size. */
const MAX_FLUENT_BYTES = 5 * 2 ** 20;
/** Attributes that hold a shortcut or CSS. */
const NO_WORDS = /^(?:\w*key(?:code)?|modifiers|style)$/i;
const NAME_ID = /brand|product|vendor|name/i;

export const fluent = keyedFormat(async (input, context) => {
  const catalogue = await patterns.open(input, context);
  return {
    ...catalogue,
    messagesOf: (entry, value) =>
      (catalogue.messagesOf?.(entry, value) ?? []).map((message) => ({
        ...message,
        ...comparableWordings(entry.source, String(value)),
      })),
  };
});

const patterns = resourceFormat(async (input, context) => {
  checkSize(input, MAX_FLUENT_BYTES);
  const decoded = await readText(input, decodeOptions(context));
  const source = decoded.text;
  const lineEnd = lineEndOf(source);
  const fields: Field[] = [];
  const members: OutlineMember[] = [];

  function add(
    key: string,
    { id }: Message | Term | Attribute,
    pattern: Pattern,
    note: string | undefined,
    isFixed: (text: string) => boolean,
  ): void {
    const start = source.indexOf('=', id.span?.end) + 1;
    const written = source.slice(start, pattern.span?.end).trimEnd();
    const text = written.replace(/^ +/, '').replaceAll('\r\n', '\n');
    const replace: Field['replace'] = (value) => {
      const space = value.startsWith('\n') ? '' : /^ */.exec(written)?.[0] || ' ';
      return { start, end: start + written.length, text: space + value.replaceAll('\n', lineEnd) };
    };
    fields.push({ key, text, note, fixed: isFixed(text), parse: parsePattern, replace });
  }

  for (const entry of parseResource(source, input.name).body) {
    if (entry instanceof Junk) {
      const [fault] = entry.annotations;
      const cause = (fault?.message ?? 'this is no message').replace(/^./, (first) => first.toLowerCase());
      throw syntaxError('Fluent', input.name, source, fault?.span?.start ?? 0, cause);
    }
    if (!(entry instanceof Message || entry instanceof Term)) continue;
    const isTerm = entry instanceof Term;
    const key = (isTerm ? '-' : '') + entry.id.name;
    const note = entry.comment?.content;
    const inner = outlineOf(entry.attributes.map((attribute) => memberOf(attribute, source)));
    members.push({ ...memberOf(entry, source), name: key, inner });
    if (entry.value) add(key, entry, entry.value, note, (text) => isTerm && isName(key, text));
    for (const attribute of entry.attributes) {
      // A term's attributes are facts of grammar that selectors match, such as its gender.
      const { name } = attribute.id;
      add(`${key}.${name}`, attribute, attribute.value, note, () => isTerm || NO_WORDS.test(name));
    }
  }
  return { decoded, fields, dialect: {}, outline: () => outlineOf(members) };
});

function outlineOf(members: readonly OutlineMember[]): Outline | undefined {
  return members.length > 0 ? { members, separator: '' } : undefined;
}

/** From the sign before its id, if it has one. The parser's own span takes in the comment above. */
function memberOf(node: Message | Term | Attribute, source: string): OutlineMember {
  const start = (node.id.span?.start ?? 0) - (node instanceof Message ? 0 : 1);
  return { name: node.id.name, start, end: start + source.slice(start, node.span?.end).trimEnd().length };
}

/** Most terms are the names of products. */
function isName(key: string, text: string): boolean {
  return NAME_ID.test(key) || !/(?<!\S)\p{Ll}/u.test(text);
}

function parseResource(source: string, file: string): Resource {
  try {
    return parse(source, { withSpans: true });
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(file, source, 0) : error;
  }
}
