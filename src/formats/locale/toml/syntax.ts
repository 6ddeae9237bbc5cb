import { lineEndOf, siblingSpace, unicodeEscape } from '../layout.ts';
import type { Member, Node, Syntax } from '../tree/tree.ts';

export interface TomlMember extends Member {
  /** The parts of a dotted key before its last, as written. */
  readonly prefix?: string;
  readonly isInline?: boolean;
}

const SPELLINGS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

export function tomlSyntax(source: string): Syntax {
  const lineEnd = lineEndOf(source);
  const quote = (text: string, { start, end }: Node): string =>
    quoteLike(text, source.slice(start, end)).replaceAll('\n', lineEnd);
  return {
    string: (text, model) => ({ start: model.start, end: model.end, text: quote(text, model) }),
    key: spellKey,
    member(key, text, next: TomlMember) {
      const equals = source.slice(next.keyEnd, next.value.start);
      const gap = next.isInline ? ', ' : lineEnd + siblingSpace(source, next.start).replace(/[\r\n]/g, '');
      return `${next.prefix ?? ''}${spellKey(key)}${equals}${quote(text, next.value)}${gap}`;
    },
  };
}

function spellKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : quoteLike(key, '"');
}

/** A literal string has no escapes, so it gives way to a basic one if it cannot hold the text. */
function quoteLike(text: string, model: string): string {
  const [, quotes, firstLineEnd] = /^("""|''')(\r?\n)?/.exec(model) ?? [];
  const spell = (found: string): string => SPELLINGS[found] ?? unicodeEscape(found);
  if (!quotes)
    return model.startsWith("'") && !/['\p{Cc}]/u.test(text)
      ? `'${text}'`
      : `"${text.replace(/["\\\p{Cc}]/gu, spell)}"`;
  // A line end just after the opening quotes is not part of the text.
  const opening = firstLineEnd || text.startsWith('\n') ? '\n' : '';
  if (quotes === "'''" && !/'''|'$|[^\P{Cc}\n\t]/u.test(text)) return `'''${opening}${text}'''`;
  return `"""${opening}${text.replace(/"(?=""|$)|\\|[^\P{Cc}\n\t]/gu, spell)}"""`;
}
