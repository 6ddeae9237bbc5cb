import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { Spelling } from '../kit/markup/passage.ts';
import { type Boundary, type Piece, type Span, scan } from '../kit/markup/pieces.ts';
import { escaping, type Writer } from '../kit/markup/skeleton.ts';
import { STATEMENT, VALUE } from './templates.ts';

const NOT_PLAIN = new RegExp(
  [
    /(?<wrap>(?<![ \t])[ \t]*[\r\n][ \t\r\n]*)/.source,
    /(?<entity>&(?:#\d{1,8}|#[xX][\dA-Fa-f]{1,8}|[A-Za-z][A-Za-z\d]{1,31});?=?)/.source,
    `(?<statement>${STATEMENT}+)`,
    `${VALUE}+`,
  ].join('|'),
  'g',
);

/** Code spans and link targets, which site generators render even in attributes and raw HTML. */
const NOT_PLAIN_IN_MARKDOWN = new RegExp(
  `${NOT_PLAIN.source}|${/`[^`\n]{1,200}`|(?<=\])\([^\s()]{1,999}\)/.source}`,
  'g',
);

export interface TextRules {
  readonly inAttribute?: boolean;
  readonly inMarkdown?: boolean;
}

/** Reads character data, from text whose templates are masked. */
export function readCharacters(masked: string, span: Span, rules: TextRules = {}): (Piece | Boundary)[] {
  const pattern = rules.inMarkdown ? NOT_PLAIN_IN_MARKDOWN : NOT_PLAIN;
  return scan(masked, span, pattern, ({ groups = {} }, found): (Piece | Boundary)[] => {
    if (groups.entity) return readReference(groups.entity, found, rules);
    if (groups.wrap) return [{ kind: 'wrap', ...found }];
    return [{ kind: groups.statement ? 'boundary' : 'word', ...found }];
  }).flat();
}

/** Without its semicolon a reference may end anywhere in the match, as in `&copy2020`. */
function readReference(match: string, { start, end }: Span, { inAttribute }: TextRules): Piece[] {
  const decoded = (inAttribute ? decodeHTMLAttribute : decodeHTML)(match);
  if (decoded === match) return [{ kind: 'text', start, end, value: match }];
  const rest = /(?<=.)[A-Za-z\d]*;?=?$/su.exec(decoded)?.[0] ?? '';
  const value = decoded.slice(0, decoded.length - rest.length);
  const middle = end - rest.length;
  const reference: Piece = /[\r\n]/.test(value)
    ? { kind: 'break', start, end: middle }
    : { kind: 'text', start, end: middle, value };
  return rest ? [reference, { kind: 'text', start: middle, end, value: rest }] : [reference];
}

const NAMED: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function characterReference(character: string): string {
  return NAMED[character] ?? `&#${character.codePointAt(0)};`;
}

/**
 * Escapes `&`, `<`, `>` and the characters of `also`, unless the source has them bare and they are harmless where
 * they stand. `quote` is always escaped, and so is the start of a template that the source does not have.
 */
export function htmlEscaper(spelling: Spelling, { quote = '', also = '' } = {}): (text: string) => string {
  return (text) =>
    text.replace(/[^A-Za-z\d ]/gu, (character: string, at: number) => {
      const escaped = spelling.escapeOf(character);
      if (escaped) return escaped;
      if (!`&<>{${quote}${also}`.includes(character)) return character;
      const after = text.slice(at + 1, at + 34);
      if (character === '{') {
        const startsTemplate = /^(?:[{%#]|$)/.test(after) && !spelling.isLiteral(`{${after.charAt(0)}`);
        return startsTemplate ? characterReference(character) : character;
      }
      const harmful =
        character === quote ||
        (character === '<' && /^[A-Za-z/!?%]/.test(after)) ||
        (character === '&' && !decodeHTML(`&${after.split('&', 1)[0]}`).startsWith(`&${after.split('&', 1)[0]}`));
      return harmful || !spelling.isLiteral(character) ? characterReference(character) : character;
    });
}

export function htmlWriter(source: string, options?: { quote?: string; also?: string }): Writer {
  return escaping(({ pieces }) => htmlEscaper(new Spelling(pieces, source), options));
}
