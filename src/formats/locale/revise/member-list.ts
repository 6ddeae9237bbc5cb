import { lineEndOf } from '../layout.ts';
import type { Outline, OutlineMember } from './outline.ts';

/** A member's text, with the comments and the white space that go with it. */
export interface SpacedMember {
  /** All that stands between the previous member's line and this member. */
  readonly lead: string;
  readonly body: string;
  /** The rest of its last line, without a separator. */
  readonly trail: string;
}

const TRAIL = /([ \t]*,)?([ \t]*(?:\/\/|#|;|<!--.*?-->|\/\*.*?\*\/)[^\r\n]*|[ \t]*(?=[\r\n]))?/y;
const COMMENT_ABOVE = /(?:^|\n)[ \t]*(?:[#;!*]|\/[/*]|<!--)[^\n]*\n[ \t]*$|(?:-->|\*\/)\s*$/;
const BEFORE_LAST_BLANK_LINE = /^[\s\S]*\S(?=[ \t]*\r?\n[ \t]*\r?\n)/;
const LOOK_BACK = 400;

/** The members of one container as text, which can be put together again with others among them. */
export class MemberList {
  readonly members: readonly SpacedMember[];
  /** The stretch of the file that the members and their trails take up. */
  readonly start: number;
  readonly end: number;
  /** The indent of a member that starts a line. */
  readonly indent: string;
  /** The usual white space before a member. */
  readonly spacing: string;
  /** A comment stands just above the first member, and must stay with it. */
  readonly startsWithComment: boolean;
  readonly #separator: string;
  #separatesLast = false;

  /** The outline must have a member. Nothing past `limit` is taken for a trail. */
  constructor(text: string, { members, separator, isSelfDelimiting }: Outline, limit: number) {
    const first = members[0] as OutlineMember;
    let at = first.start;
    this.members = members.map(({ start, end }, index) => {
      const lead = text.slice(at, start);
      TRAIL.lastIndex = 0;
      const [whole = '', comma, trail = ''] = TRAIL.exec(text.slice(end, members[index + 1]?.start ?? limit)) ?? [];
      this.#separatesLast = comma !== undefined;
      at = end + whole.length;
      return { lead, body: text.slice(start, end), trail };
    });
    const before = text.slice(Math.max(0, first.start - LOOK_BACK), first.start);
    const line = before.slice(before.search(/[^\r\n]*$/));
    const second = this.members[1]?.lead;
    const isInline =
      (separator !== '' || isSelfDelimiting) && (second === undefined ? /\S/.test(line) : !/[\r\n]/.test(second));
    this.start = first.start;
    this.end = at;
    this.indent = line.replace(/[^\t]/g, ' ');
    this.spacing = isInline
      ? (second ?? (separator && ' '))
      : (/^\s*\n/.exec(second ?? '')?.[0] ?? lineEndOf(text)) + this.indent;
    this.startsWithComment = COMMENT_ABOVE.test(before);
    this.#separator = separator;
  }

  /** The text that takes the place of `start` to `end`. */
  join(members: readonly SpacedMember[]): string {
    const texts = members.map(({ lead, body, trail }, at) => {
      const separator = at < members.length - 1 || this.#separatesLast ? this.#separator : '';
      const space = lead === '' ? this.spacing : lead;
      return (at === 0 ? lead.trimStart() : space) + body + separator + trail;
    });
    return texts.join('');
  }
}

/** The lead of the member that follows a removed one. A comment goes with its member, unless it heads a group. */
export function leadAfterRemoval(removed: string, next: string): string {
  const detached = BEFORE_LAST_BLANK_LINE.exec(removed)?.[0] ?? '';
  const continuesGroup = !/\S|\n\s*\n/.test(next);
  if (continuesGroup) return removed || next;
  return detached + next;
}

/** What stays of the lead of a removed member that nothing follows. */
export function detachedComments(lead: string): string {
  return BEFORE_LAST_BLANK_LINE.exec(lead)?.[0] ?? '';
}

/** Moves a text's later lines from one indent to another, and gives them another file's line ends. */
export function reindent(text: string, from: string, to: string, lineEnd: string): string {
  const [first = '', ...rest] = text.split(/\r\n|\n|\r/);
  return [
    first,
    ...rest.map((line) => (line !== '' && line.startsWith(from) ? to + line.slice(from.length) : line)),
  ].join(lineEnd);
}
