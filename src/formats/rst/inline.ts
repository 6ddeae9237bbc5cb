import { type Piece, type Span, scan } from '../kit/markup/pieces.ts';
import type { Names } from './names.ts';

/** Inline markup counts only after and before these, or at the edge of a text. */
export const BEFORE_MARKUP = /[\s\-:/'"<([{]|(?=\P{ASCII})[\p{Pd}\p{Po}\p{Ps}\p{Pi}\p{Pf}]/u;
export const AFTER_MARKUP = /[\s\-.,:;!?\\/'")\]}>]|(?=\P{ASCII})[\p{Pd}\p{Po}\p{Pe}\p{Pi}\p{Pf}]/u;

const START = `(?<=^|${BEFORE_MARKUP.source})`;
const END = `(?=$|${AFTER_MARKUP.source})`;
const ROLE = String.raw`:[\w.+-]{1,40}(?::[\w.+-]{1,40}){0,2}:`;
/** It is bounded, so that a sign which nothing closes costs little. */
const BODY = String.raw`(?![\s'")\]](?<=\s|'.{1,2}'|".{1,2}"|\(.{1,2}\)|\[.{1,2}\]))(?:\\.|[^\\]){1,1000}?(?<!\s)`;

const PLAIN = /(?<wrap>(?<![ \t])[ \t]*(?:\r\n?|\n)[ \t]*)|\\(?<escaped>[^\r\n])/gu;
const INLINE = new RegExp(
  [
    PLAIN.source,
    String.raw`${START}\`\`(?!\s).{1,2000}?(?<!\s)\`\`${END}`.replaceAll('\\`', '`'),
    String.raw`${START}(?<stars>\*\*|\*(?!\*))${BODY}\k<stars>${END}`,
    `${START}(?<opening>(?:${ROLE}|_)?\`)(?!\`)(?<text>${BODY})(?<closing>\`(?:__?|${ROLE})?)${END}`,
    String.raw`${START}\|(?!\|)${BODY}\|_{0,2}${END}`,
    String.raw`(?<footnote>\s?${START}\[(?:\d+|\*|#[\w.-]{0,80})\]_${END})|${START}\[[\w.-]{1,80}\]_${END}`,
    String.raw`${START}[a-z][a-z\d+.-]{1,15}:\/\/[\w\-.~:/?#@!$&'()*+,;=%[\]]*[\w/=~+]`,
    String.raw`${START}(?<name>[\p{L}\p{N}]{1,80}(?:[-_.+][\p{L}\p{N}]{1,80}){0,8})(?<underscores>__?)${END}`,
  ].join('|'),
  'gsu',
);
/** Roles whose text is for the reader. */
const WORDED_ROLE = /^:(?:emphasis|strong|dfn|guilabel|abbr|index):`$/;
/** Roles whose `title <target>` form has a title for the reader. The titles of the others are names in code. */
const LINKING_ROLE = /^:(?:std:)?(?:\w*ref|doc|term|any|download|external\S*):`$/;
const TARGET = /(?<=\S)\s+<[^<>]+>$/;

/** The pieces of a text. Markup does not nest, so a pair holds only text. */
export function readInline(source: string, whole: Span, names: Names): Piece[] {
  const plain = ({ groups: { wrap, escaped = '' } = {} }: RegExpExecArray, span: Span): Piece =>
    wrap ? { kind: 'wrap', ...span } : { kind: 'text', value: escaped === ' ' ? '' : escaped, ...span };

  function pair(
    name: string,
    { start, end }: Span,
    opening: number,
    closing: number,
    rewritten: readonly string[] = [],
  ): Piece[] {
    const inner = { start: start + opening, end: end - closing };
    return [
      { kind: 'open', name, start, end: inner.start, rewritten: rewritten[0] },
      ...scan(source, inner, PLAIN, plain),
      { kind: 'close', name, start: inner.end, end, rewritten: rewritten[1] },
    ];
  }

  /** A reference by its words keeps those words as its target. */
  const byName = (name: string): string[] => ['`', ` <${name.replace(/\s+/g, ' ')}_>\`__`];

  function backquoted(opening: string, text: string, closing: string, span: Span): Piece[] | undefined {
    const target = TARGET.exec(text)?.[0];
    const ends = [opening.length, (target?.length ?? 0) + closing.length] as const;
    if (WORDED_ROLE.test(opening) && !/[(&]/.test(text)) return pair('role', span, ...ends);
    if (LINKING_ROLE.test(opening)) return target ? pair('link', span, ...ends) : undefined;
    if (opening !== '`' || !closing.startsWith('`_') || /[<>]/.test(target ? '' : text)) return undefined;
    if (closing === '`__') return pair('link', span, ...ends);
    if (!target) return /[:/@\\]/.test(text) ? undefined : pair('link', span, ...ends, byName(text));
    // Other references may use the name that this link defines.
    return names.isReferenced(text.slice(0, -target.length)) ? undefined : pair('named link', span, ...ends);
  }

  return scan(source, whole, INLINE, (match, span): Piece | Piece[] => {
    const { wrap, escaped, stars, opening, text = '', closing = '', footnote, name, underscores } = match.groups ?? {};
    if (wrap || escaped) return plain(match, span);
    if (stars) return pair('emphasis', span, stars.length, stars.length);
    if (name && underscores === '_' && names.isTitle(name)) return pair('link', span, 0, 1, byName(name));
    return (opening && backquoted(opening, text, closing, span)) || { kind: footnote ? 'mark' : 'word', ...span };
  }).flat();
}
