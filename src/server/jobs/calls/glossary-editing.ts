// Edits from the page, where several people may have one entry open.

import { languageName, parseLanguage } from '../../../core/language.ts';
import { spelling } from '../../../glossary/match/tokens.ts';
import {
  addEntry,
  deleteEntry,
  type EntryDraft,
  findEntry,
  glossaryById,
  glossaryLock,
  replaceEntry,
  type StoredEntry,
  type StoredGlossary,
} from '../../../store/glossaries.ts';
import { exclusively } from '../../../store/transaction.ts';
import { invalid, StatusError } from '../status.ts';
import { workerCall } from '../threads/worker-call.ts';
import { entriesOf } from './glossary-browsing.ts';

const DESCRIPTION = 'description';

export interface EntryEdit {
  /** The entry as its editor last saw it. Without it, an entry is added. */
  readonly was?: StoredEntry;
  /** Without it, the entry is removed. */
  readonly now?: EntryDraft;
}

export type EditOutcome =
  | { readonly saved: true }
  /** Someone else changed the same `fields`, or removed the entry, so that it has no `current` state. */
  | { readonly saved: false; readonly current?: StoredEntry; readonly fields: readonly string[] };

/** An entry's terms by language, and its description. No language has the tag "description". */
type Fields = Readonly<Record<string, string | undefined>>;

export const editEntry = workerCall(
  import.meta.url,
  'editEntry',
  ({ glossary: asked, was, now }: EntryEdit & { glossary: StoredGlossary }, { store }): Promise<EditOutcome> =>
    exclusively(store, glossaryLock(asked), async (db) => {
      const glossary = await glossaryById(db, asked.id);
      if (!glossary) throw new StatusError('NOT_FOUND', 'The glossary was deleted meanwhile.');
      const current = was && (await findEntry(db, glossary.id, was.id));
      if (was && !current) return now ? { saved: false, fields: [] } : { saved: true };

      const [base, theirs, ours] = [fieldsOf(was), fieldsOf(current), fieldsOf(now)];
      const clashes = changed(base, theirs).filter(
        (field) => ours[field] !== theirs[field] && (!now || ours[field] !== base[field]),
      );
      if (clashes.length > 0) return { saved: false, current, fields: clashes };

      if (now) {
        const merged = draftOf({
          ...theirs,
          ...Object.fromEntries(changed(base, ours).map((field) => [field, ours[field]])),
        });
        checkEntry(merged, glossary, await entriesOf(db, glossary), current);
        await (current
          ? replaceEntry(db, glossary.id, { id: current.id, ...merged })
          : addEntry(db, glossary.id, merged));
      } else if (current) {
        await deleteEntry(db, glossary.id, current.id);
      }
      return { saved: true };
    }),
);

function fieldsOf(entry: EntryDraft | undefined): Fields {
  const all = Object.entries({ ...entry?.terms, [DESCRIPTION]: entry?.description });
  return Object.fromEntries(all.filter(([, text]) => text));
}

function draftOf({ [DESCRIPTION]: description, ...terms }: Fields): EntryDraft {
  return {
    terms: Object.fromEntries(Object.entries(terms).flatMap(([tag, term]) => (term ? [[tag, term]] : []))),
    description,
  };
}

function changed(before: Fields, after: Fields): string[] {
  return Object.keys({ ...before, ...after }).filter((field) => before[field] !== after[field]);
}

/** Only the first entry for a term is ever used, so a second is refused, unless it was one before this edit. */
function checkEntry(
  entry: EntryDraft,
  glossary: StoredGlossary,
  all: readonly StoredEntry[],
  before?: StoredEntry,
): void {
  const languages = glossary.languages.map(parseLanguage);
  const foreign = Object.keys(entry.terms).find((tag) => !languages.includes(tag));
  if (foreign) throw invalid(`The glossary has no language "${foreign}". Give terms in ${languages.join(', ')}.`);
  const [source, ...targets] = languages.filter((tag) => entry.terms[tag]);
  if (!source || targets.length === 0) throw invalid('Give the term in at least two languages.');

  const term = spelling(entry.terms[source] ?? '');
  const isSameTerm = ({ terms }: EntryDraft): boolean => spelling(terms[source] ?? '') === term;
  const added = before && isSameTerm(before) ? targets.filter((tag) => !before.terms[tag]) : targets;
  for (const other of added.length > 0 ? all : []) {
    const shared = added.find((tag) => other.terms[tag]);
    if (!shared || other.id === before?.id || !isSameTerm(other)) continue;
    const cause = `Another entry already translates "${term}" into ${languageName(shared)}, as "${other.terms[shared]}"`;
    throw new StatusError('ALREADY_EXISTS', `${cause}, and only one can be used. Edit that entry instead.`);
  }
}
