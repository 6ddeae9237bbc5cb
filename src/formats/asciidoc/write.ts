import type { OutputPiece } from '../kit/markup/passage.ts';
import type { CodePiece } from '../kit/markup/pieces.ts';
import type { Writer } from '../kit/markup/skeleton.ts';

/** Where a text stands. */
export interface TextPlace {
  /** Tells it from others on its line. A text that has one lies inside a macro's brackets. */
  readonly label?: string;
  /** The signs that end it there, such as a table's bar. */
  readonly delimiters?: string;
  /** A cell's bar follows at once. In "il y a|", the last word would be read as the next cell's style. */
  readonly touchesBar?: boolean;
}

const SIGN = /[*_`#+^~{[\]\\<$]|:(?=:)|;(?=;)|\((?=\()/g;
/** What would make a list, a title, a block or a comment of a line. */
const BLOCK_START =
  /^([ \t]*)(?=(?:[-*.=#>•]+|\d+\.|[A-Za-z]\.|[ivxIVX]+\)|<\d+>|NOTE:|TIP:|IMPORTANT:|CAUTION:|WARNING:)(?:\s|$)|\.[^\s.]|\/\/|:[\w!-]+:|\[[^\r\n]*\]$|['<_+]+$|[|,:!]===)/gm;
const WORD_END = /[\p{L}\p{N}\p{M}_;:}]$/u;
const WORD_START = /^[\p{L}\p{N}\p{M}_]/u;

const reference = (sign: string): string => `&#${sign.codePointAt(0)};`;
const countOf = (sign: string, text: string): number => text.split(sign).length - 1;
const isCode = (part: OutputPiece | undefined): part is CodePiece => typeof part === 'object' && part.kind !== 'wrap';

/** A backslash escapes only whole constructs, so a sign that could start one is written as a character reference. */
export function asciidocWriter({ label, delimiters = '', touchesBar }: TextPlace): Writer {
  return (parts, { pieces }, copy) => {
    const source = pieces.map((piece) => (piece.kind === 'text' ? piece.value : ' ')).join('');
    const answer = parts.map((part) => (typeof part === 'string' ? part : ' ')).join('');
    // As often as the source has a sign in its words, that sign is evidently harmless.
    const isNew = new Map<string, boolean>();
    const escapeSign = (sign: string): string => {
      const counted = ':;('.includes(sign) ? sign + sign : sign;
      if (!isNew.has(sign)) isNew.set(sign, countOf(counted, answer) > countOf(counted, source));
      return isNew.get(sign) ? reference(sign) : sign;
    };

    const open: number[] = [];
    const pairs: (readonly [open: number, close: number])[] = [];
    const written = parts.map((part, at) => {
      if (typeof part === 'object') {
        if (part.kind === 'open') open.push(at);
        if (part.kind === 'close') pairs.push([open.pop() ?? 0, at]);
        return copy(part);
      }
      const ends = delimiters + (label ? ']' : '') + open.map((index) => endsOf(parts[index] as CodePiece)).join('');
      const pattern = ends ? new RegExp(`[${ends.replace(/]/g, '\\]')}]|${SIGN.source}`, 'g') : SIGN;
      return part.replace(pattern, (sign) => (ends.includes(sign) ? reference(sign) : escapeSign(sign)));
    });

    const before = (at: number): string => written[at - 1] ?? '';
    const behind = (at: number): string => written[at + 1] ?? '';
    for (const [from, to] of pairs) {
      const { name } = parts[from] as CodePiece;
      const isLoose =
        WORD_END.test(before(from)) ||
        WORD_START.test(behind(to)) ||
        /^\s/.test(behind(from)) ||
        /\s$/.test(before(to));
      if (from + 1 === to && /constrained|quotes/.test(name ?? '')) written.fill('', from, to + 1);
      else if (name === 'constrained' && isLoose)
        for (const at of [from, to]) written[at] += written[at]?.slice(-1) ?? '';
      // Before `>>`, these would make an arrow.
      else if (name === 'reference') written[to - 1] = before(to).replace(/[-=]$/, reference);
      else if (name === 'quotes' && WORD_END.test(before(from))) written[from] = ` ${written[from]}`;
    }
    for (const [at, part] of parts.entries()) {
      if (isCode(part) && part.kind !== 'close') written[at] = fitted(written[at] ?? '', part, before(at), behind(at));
    }
    const text = written.join('').trim().replace(BLOCK_START, '$1{empty}');
    return touchesBar && /\s[\d.*+<^>]*[adehlms]?$/.test(text) ? `${text} ` : text;
  };
}

/** The signs that would end a pair's text. */
function endsOf({ name }: CodePiece): string {
  return { link: ']=', 'link with attributes': ']=,"', reference: '>' }[name ?? ''] ?? '';
}

/** Code and addresses count as such only between spaces or punctuation, which not every language puts there. */
function fitted(code: string, { kind }: CodePiece, before: string, behind: string): string {
  if (/^\w+:\/\//.test(code)) {
    const runsOn = kind === 'word' && !code.endsWith(']') && !/^[.,;:!?)]*(?:\s|$)/.test(behind);
    if (!runsOn && /(?:^|[\s(>\]*_])$/.test(before)) return code;
    return `link:${code}${kind === 'word' && !code.endsWith(']') ? '[]' : ''}`;
  }
  const isTight = WORD_END.test(before) || WORD_START.test(behind) || /["']$/.test(before) || /^["']/.test(behind);
  return kind === 'word' && isTight ? code.replace(/^(\[[^\]]*\])?([`+])(?!\2)(.*)\2$/s, '$1$2$2$3$2$2') : code;
}
