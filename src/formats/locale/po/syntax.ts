import { InputError } from '../../../core/errors.ts';
import { cutAtSpaces } from '../layout.ts';
import { MAX_ENTRIES, tooManyEntries } from '../limits.ts';

/** One entry. Offsets run from the start of a line to the end of one, without its line end. */
export interface PoEntry {
  /** Whole lines, with their `#`. */
  readonly comments: string[];
  context?: string;
  id?: string;
  plural?: string;
  readonly strings: string[];
  readonly start: number;
  /** Where its comments end and `msgctxt` or `msgid` stands. */
  idStart: number;
  stringsStart: number;
  end: number;
}

export interface PoFile {
  readonly header: PoEntry | undefined;
  readonly entries: readonly PoEntry[];
  /** Entries that are commented out with `#~`. */
  readonly obsolete: readonly PoEntry[];
}

const KEYWORD = /^(msgctxt|msgid_plural|msgid|msgstr)(?:\s*\[(\d+)\])?\s*(?=")/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' };
const SPELLINGS = new Map(Object.entries(ESCAPES).map(([letter, character]) => [character, letter]));
const WIDTH = 79;
const MAX_WITH_HEADER = MAX_ENTRIES + 1;

export function parsePo(text: string, file: string): PoFile {
  const all: PoEntry[] = [];
  const obsolete = new Set<PoEntry>();
  let entry: PoEntry | undefined;
  let append: ((more: string) => void) | undefined;
  let line = 0;
  const refuse = (cause: string): never => {
    throw new InputError({ file, line }, `it is not a valid PO file: ${cause}. Mend it there.`, {
      code: 'syntax-error',
    });
  };

  for (const { 1: raw = '', index: start } of text.matchAll(/([^\r\n]*)(?:\r\n|\n|\r|$)/g)) {
    const content = raw.trim();
    if (start < text.length) line++;
    if (!content) continue;
    const [opening = '', keyword, index] = KEYWORD.exec(content) ?? [];
    const isComment = content.startsWith('#');
    const startsEntry = isComment || keyword === 'msgctxt' || keyword === 'msgid';
    if (startsEntry && entry?.id !== undefined && entry.strings.length === 0) refuse('the msgid above has no msgstr');
    const afterObsolete = entry && obsolete.has(entry) && !content.startsWith('#~');
    if (!entry || afterObsolete || (startsEntry && entry.strings.length > 0)) {
      entry = { comments: [], strings: [], start, idStart: -1, stringsStart: -1, end: start };
      if (all.push(entry) > MAX_WITH_HEADER) throw tooManyEntries({ file, line, column: 1 });
    }
    const current = entry;
    current.end = start + raw.length;
    if (isComment) {
      if (content.startsWith('#~')) obsolete.add(current);
      current.comments.push(raw);
      append = undefined;
      continue;
    }

    if (keyword && current.idStart < 0) current.idStart = start;
    if (keyword && !startsEntry && current.id === undefined) refuse(`this ${keyword} follows no msgid`);
    if (keyword === 'msgstr') {
      if (Number(index ?? 0) !== current.strings.length) refuse('this msgstr is repeated or out of order');
      if (current.stringsStart < 0) current.stringsStart = start;
      const at = current.strings.push('') - 1;
      append = (more) => (current.strings[at] += more);
    } else if (keyword) {
      const field = keyword === 'msgctxt' ? 'context' : keyword === 'msgid' ? 'id' : 'plural';
      append = (more) => (current[field] = (current[field] ?? '') + more);
    } else if (!content.startsWith('"')) refuse('this line is neither a comment, a keyword nor a string');
    const value = unquote(content.slice(opening.length)) ?? refuse('a quote is missing, or lacks its backslash');
    (append ?? refuse('this string follows no keyword'))(value);
  }
  if (entry && entry.idStart >= 0 && entry.strings.length === 0) refuse('the last msgid has no msgstr');

  const entries = all.filter(({ id }) => id !== undefined);
  const header = entries.find(({ id, context }) => id === '' && context === undefined);
  return { header, entries: entries.filter((other) => other !== header), obsolete: [...obsolete] };
}

function unquote(quoted: string): string | undefined {
  if (!/^(?:"[^"]*"\s*)+$/.test(quoted.replace(/\\./g, ''))) return undefined;
  return quoted.replace(
    /((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\(.)|"\s*"|"/g,
    (found, bytes?: string, letter?: string, at = 0) => {
      if (bytes) {
        const values = bytes.split('\\').slice(1);
        return Buffer.from(
          values.map((value) => Number(value.startsWith('x') ? `0${value}` : `0o${value}`)),
        ).toString();
      }
      if (letter) return ESCAPES[letter] ?? letter;
      // Two quotes round nothing but spaces are a string, unless one string ends there and the next begins.
      return at === 0 ? found.replaceAll('"', '') : '';
    },
  );
}

/** A keyword and its string, in lines as gettext's own tools cut them. */
export function spellString(keyword: string, value: string, wrap = true): string[] {
  const lines = value
    .replaceAll('\0', '')
    .split(/(?<=\n)/)
    .map((line) => line.replace(/["\\\p{Cc}]/gu, escapeCharacter));
  const single = `${keyword} "${lines[0]}"`;
  if (lines.length === 1 && (!wrap || single.length <= WIDTH)) return [single];
  return [
    `${keyword} ""`,
    ...lines.flatMap((line) => (wrap ? cutAtSpaces(line, WIDTH - 2) : [line])).map((line) => `"${line}"`),
  ];
}

function escapeCharacter(character: string): string {
  if (character === '"' || character === '\\') return `\\${character}`;
  return SPELLINGS.has(character) ? `\\${SPELLINGS.get(character)}` : character;
}

export function flagsOf({ comments }: Pick<PoEntry, 'comments'>): string[] {
  const lines = comments.filter((comment) => comment.startsWith('#,'));
  return lines
    .flatMap((line) => line.slice(2).split(','))
    .map((flag) => flag.trim())
    .filter(Boolean);
}
