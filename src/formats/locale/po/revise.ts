import { InputError } from '../../../core/errors.ts';
import { type Edit, splice } from '../../kit/splice.ts';
import { keyMaker } from '../catalogue.ts';
import { lineEndOf, spaceBefore } from '../layout.ts';
import { mergeMembers, type OutlinedFile } from '../revise/merge.ts';
import { pairEdits } from '../revise/similar.ts';
import { isTranslatorComment, keyOf, MACHINE_COMMENT, type PoValue, translationIn } from './entry.ts';
import { flagsOf, type PoEntry, type PoFile, parsePo, spellString } from './syntax.ts';

export interface PoText extends PoFile {
  readonly text: string;
}

/** A commented-out entry, with its place in the file that holds it. */
interface ObsoleteEntry {
  readonly start: number;
  readonly end: number;
  readonly value: PoValue | undefined;
}

const HEADER_KEY = '\0';

export function entriesByKey({ entries }: PoFile): Map<string, PoEntry> {
  const unique = keyMaker();
  return new Map(entries.map((entry) => [unique(keyOf(entry)), entry]));
}

export function obsoleteEntries({ text, obsolete }: PoText): Map<string, ObsoleteEntry> {
  const found = new Map<string, ObsoleteEntry>();
  for (const run of obsolete) {
    for (const { 0: lines, index } of text.slice(run.start, run.end).matchAll(/#[^\r\n]*(?:\r?\n#[^\r\n]*)*/g)) {
      const active = lines.replace(/^#~\|/gm, '#|').replace(/^#~ ?/gm, '');
      const entry = onlyEntryIn(active);
      const start = run.start + index;
      if (entry) found.set(keyOf(entry), { start, end: start + lines.length, value: translationIn(entry, active) });
    }
  }
  return found;
}

function onlyEntryIn(text: string): PoEntry | undefined {
  try {
    const [entry, second] = parsePo(text, '').entries;
    return second ? undefined : entry;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * An existing catalogue with the entries of a fresh one, in its own order. As with msgmerge, a person's translation
 * whose message is gone stays as an obsolete entry, and the message that took its place names the old one.
 */
export function revisePo(existing: PoText, freshText: string, ownKeys: ReadonlySet<string>): string {
  const lineEnd = lineEndOf(existing.text);
  const fresh = { ...parsePo(freshText, ''), text: freshText };
  const [before, after] = [entriesByKey(existing), entriesByKey(fresh)];
  const retired = new Map(
    [...before].filter(([key, entry]) => !after.has(key) && !ownKeys.has(key) && isPersons(entry)),
  );
  const added = [...after.keys()].filter((key) => !before.has(key));
  const predecessors = pairEdits(added, [...retired.keys()]);

  const comments = [...after].flatMap(([key, entry]): Edit[] => {
    const lost = before.get(key)?.comments.filter((line) => isPersonsComment(line) && !entry.comments.includes(line));
    const predecessor = flagsOf(entry).includes('fuzzy') ? retired.get(predecessors.get(key) ?? HEADER_KEY) : undefined;
    const previous = predecessor ? spellString('msgid', predecessor.id ?? '').map((line) => `#| ${line}`) : [];
    const insert = (at: number, lines: readonly string[]): Edit[] =>
      lines.length > 0 ? [{ start: at, end: at, text: lines.join(lineEnd) + lineEnd }] : [];
    return [...insert(entry.start, lost ?? []), ...insert(entry.idStart, previous)];
  });
  // msgfmt refuses a message that is both in use and obsolete.
  const clashes = [...obsoleteEntries(existing)]
    .filter(([key]) => after.has(key) || retired.has(key))
    .map(([, { start, end }]) => ({ start: start - spaceBefore(existing.text, start).length, end, text: '' }));

  const merged = mergeMembers(outlined(splice(existing.text, clashes)), outlined(splice(freshText, comments)), ownKeys);
  const obsolete = Array.from(
    retired.values(),
    (entry) => lineEnd + lineEnd + commentedOut(entry, existing.text, lineEnd),
  );
  return obsolete.length > 0 ? merged.trimEnd() + obsolete.join('') + lineEnd : merged;
}

function isPersons(entry: PoEntry): boolean {
  const isUnreviewed = entry.comments.includes(MACHINE_COMMENT) && flagsOf(entry).includes('fuzzy');
  return entry.strings.some(Boolean) && !isUnreviewed;
}

function isPersonsComment(line: string): boolean {
  return isTranslatorComment(line) && line !== MACHINE_COMMENT;
}

function commentedOut(entry: PoEntry, text: string, lineEnd: string): string {
  const lines = text.slice(entry.idStart, entry.end).split(/\r\n|\n|\r/);
  const comments = entry.comments.filter((line) => isTranslatorComment(line) || line.startsWith('#,'));
  return [...comments, ...lines.map((line) => `#~ ${line}`)].join(lineEnd);
}

/** References to source lines change with every extraction, and alone are no reason to touch an entry. */
function outlined(text: string): OutlinedFile {
  const file = parsePo(text, '');
  const entries = [...(file.header ? [[HEADER_KEY, file.header] as const] : []), ...entriesByKey(file)].sort(
    ([, a], [, b]) => a.start - b.start,
  );
  return {
    text,
    outline: { members: entries.map(([name, { start, end }]) => ({ name, start, end })), separator: '' },
    values: entries.map(([key, entry]) => ({
      key,
      at: entry.start,
      text: JSON.stringify([entry.plural, entry.strings, flagsOf(entry).sort()]),
    })),
  };
}
