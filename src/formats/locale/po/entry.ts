import type { Entry } from '../catalogue.ts';
import { indexedForm } from '../messages/indexed-plural.ts';
import { type Dialect, type Message, parseMessage } from '../messages/message.ts';
import { dialectOf } from './flags.ts';
import type { PluralForms } from './plural-forms.ts';
import { flagsOf, type PoEntry, spellString } from './syntax.ts';

/** All of an entry that belongs to its translator. */
export interface PoValue {
  readonly strings: readonly string[];
  /** The `msgstr` lines as a file has them. Absent from a new translation. */
  readonly lines?: readonly string[];
  /** The translator's comments, and the `#|` lines of a fuzzy match. */
  readonly comments: readonly string[];
  readonly fuzzy: boolean;
}

export interface EntrySettings {
  /** The `msgid`s are keys, and the source text stands in `msgstr`. */
  readonly monolingual: boolean;
  readonly fuzzy: boolean;
  readonly dialect: Dialect;
  formsOf(language: string): PluralForms;
}

export const MACHINE_COMMENT = '# Machine translation by Wordferry';

export const isTranslatorComment = (line: string): boolean => !/^#[.:,|]/.test(line);
const isPrevious = (line: string): boolean => line.startsWith('#|');

export function keyOf({ context, id = '' }: PoEntry): string {
  return context === undefined ? id : `${context}.${id}`;
}

export function translationIn(entry: PoEntry, text: string): PoValue | undefined {
  if (!entry.strings.some(Boolean)) return undefined;
  return {
    strings: entry.strings,
    lines: text.slice(entry.stringsStart, entry.end).split(/\r\n|\n|\r/),
    comments: entry.comments.filter((line) => isTranslatorComment(line) || isPrevious(line)),
    fuzzy: flagsOf(entry).includes('fuzzy'),
  };
}

export function poEntry(key: string, entry: PoEntry, settings: EntrySettings): Entry<PoValue> {
  const { id = '', plural, context, comments, strings } = entry;
  const sources = plural === undefined ? [id] : [id, plural];
  const texts = sources.map((text, at) => (settings.monolingual && strings[at]) || text);
  const notes = comments.filter((line) => line.startsWith('#.')).map((line) => line.slice(2).trim());
  const label = { id: key, key: context, note: [context, ...notes].filter(Boolean).join('\n') || undefined };
  const dialect = dialectOf(flagsOf(entry), settings.dialect);
  const [singular, general] = texts.map((text) =>
    parseMessage(text, label, { dialect, plural: plural !== undefined }),
  ) as [Message, Message?];

  return {
    key,
    source: texts.join('\0'),
    translate(translation, kept) {
      const forms = general ? settings.formsOf(translation.target).numbers : [[1]];
      if (kept && forms.every((_, at) => kept.strings[at])) return kept;
      // A translator's comments in another language are about another translation.
      const own = kept?.comments ?? (strings.some(Boolean) && !settings.monolingual ? [] : comments);
      return {
        strings: forms.map(
          (numbers, at) =>
            kept?.strings[at] || indexedForm({ id: key, singular, general }, numbers, forms.length, translation),
        ),
        comments: [...own.filter((line) => isTranslatorComment(line) && line !== MACHINE_COMMENT), MACHINE_COMMENT],
        fuzzy: settings.fuzzy,
      };
    },
  };
}

/** The entry's comment lines, in gettext's order: the translator's, the programmer's, the flags, the previous source. */
export function commentLines(entry: PoEntry, value: PoValue): string[] {
  const flags = [...(value.fuzzy ? ['fuzzy'] : []), ...flagsOf(entry).filter((flag) => flag !== 'fuzzy')];
  return [
    ...value.comments.filter(isTranslatorComment),
    ...entry.comments.filter((line) => /^#[.:]/.test(line)),
    ...(flags.length > 0 ? [`#, ${flags.join(', ')}`] : []),
    ...value.comments.filter(isPrevious),
  ];
}

export function stringLines(entry: PoEntry, { lines, strings }: PoValue): readonly string[] {
  const wrap = !flagsOf(entry).includes('no-wrap');
  return (
    lines ??
    strings.flatMap((text, at) => spellString(entry.plural === undefined ? 'msgstr' : `msgstr[${at}]`, text, wrap))
  );
}
