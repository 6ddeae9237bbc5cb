import { parseLanguage } from '../../../core/language.ts';
import { formatCount } from '../../../core/numbers.ts';
import { MAX_TERM_BYTES } from '../../../glossary/read/collector.ts';
import {
  addEntry,
  deleteEntry,
  type EntryDraft,
  findEntry,
  findGlossary,
  glossaryLock,
  listEntries,
  replaceEntry,
  type StoredEntry,
  type StoredGlossary,
} from '../../../store/glossaries.ts';
import type { Database } from '../../../store/schema.ts';
import { exclusively } from '../../../store/transaction.ts';
import { noSuchGlossary } from '../../glossaries.ts';
import { invalid, StatusError } from '../../jobs/status.ts';
import { languageIn } from '../../languages.ts';
import { glossaryAt } from '../choices.ts';
import type { Call, Method } from '../method.ts';
import { type Name, numberIn, parseName } from '../names.ts';
import { type ListRequest, pageOf } from '../paging.ts';

interface TermMessage {
  readonly languageCode?: string;
  readonly text?: string;
}

interface EntryMessage {
  readonly name?: string;
  readonly description?: string;
  readonly termsPair?: { readonly sourceTerm?: TermMessage; readonly targetTerm?: TermMessage };
  readonly termsSet?: { readonly terms?: readonly TermMessage[] };
}

const LONGEST_DESCRIPTION = 10_000;

function entryMessage({ id, terms, description }: StoredEntry, glossary: StoredGlossary, { parent }: Name): object {
  const all = glossary.languages.map((languageCode) => ({ languageCode, text: terms[parseLanguage(languageCode)] }));
  const [sourceTerm, targetTerm] = all;
  return {
    name: `${parent}/glossaries/${glossary.name}/glossaryEntries/${id}`,
    ...(glossary.kind === 'pair'
      ? { termsPair: { sourceTerm, targetTerm } }
      : { termsSet: { terms: all.filter(({ text }) => text) } }),
    description,
  };
}

function draftOf({ termsPair, termsSet, description }: EntryMessage, { kind, languages }: StoredGlossary): EntryDraft {
  const given =
    kind === 'pair' ? termsPair && [termsPair.sourceTerm ?? {}, termsPair.targetTerm ?? {}] : termsSet?.terms;
  if (!given || given.length < 2) {
    throw invalid(
      `An entry of this glossary needs ${kind === 'pair' ? 'a termsPair' : 'a termsSet of two or more terms'}.`,
    );
  }
  const tags = languages.map(parseLanguage);
  const terms: Record<string, string> = {};
  for (const [place, { languageCode, text = '' }] of given.entries()) {
    const tag = languageIn("A term's languageCode", languageCode || (kind === 'pair' ? languages[place] : undefined));
    if (tag in terms || (kind === 'pair' ? tags[place] !== tag : !tags.includes(tag))) {
      throw invalid(
        `A term in ${languageCode} does not belong there. Give one each in ${languages.join(kind === 'pair' ? ', then ' : ', ')}.`,
      );
    }
    terms[tag] = text.replace(/[ \p{Cc}]+/gu, ' ').trim();
    if (terms[tag] && Buffer.byteLength(terms[tag]) <= MAX_TERM_BYTES) continue;
    throw invalid(`The term in ${tag} must have from 1 to ${formatCount(MAX_TERM_BYTES)} bytes of text.`);
  }
  if ((description?.length ?? 0) > LONGEST_DESCRIPTION)
    throw invalid(`description is over ${formatCount(LONGEST_DESCRIPTION)} characters. Shorten it.`);
  return { terms, description: description || undefined };
}

async function entryAt(db: Database, glossary: StoredGlossary, { ids: [, id] }: Name): Promise<StoredEntry> {
  const entry = await findEntry(db, glossary.id, numberIn(id));
  if (entry) return entry;
  throw new StatusError(
    'NOT_FOUND',
    `The glossary "${glossary.name}" has no entry "${id}". List its entries to see their names.`,
  );
}

function edit(
  call: Call,
  name: Name,
  change: (db: Database, glossary: StoredGlossary) => Promise<object>,
): Promise<object> {
  const [id = ''] = name.ids;
  return exclusively(call.services.store, glossaryLock(name), async (db) => {
    return change(db, (await findGlossary(db, name, id)) ?? noSuchGlossary(`${name.parent}/glossaries/${id}`));
  });
}

const entryName = (call: Call, field: string, name: string | undefined): Name =>
  parseName(call, field, name, 'glossaries', 'glossaryEntries');

async function create(
  { parent, glossaryEntry = {} }: { parent?: string; glossaryEntry?: EntryMessage },
  call: Call,
): Promise<object> {
  const name = parseName(call, 'parent', parent, 'glossaries');
  return edit(call, name, async (db, glossary) =>
    entryMessage(await addEntry(db, glossary.id, draftOf(glossaryEntry, glossary)), glossary, name),
  );
}

async function update({ glossaryEntry = {} }: { glossaryEntry?: EntryMessage }, call: Call): Promise<object> {
  const name = entryName(call, 'glossaryEntry.name', glossaryEntry.name);
  return edit(call, name, async (db, glossary) => {
    const entry = { id: (await entryAt(db, glossary, name)).id, ...draftOf(glossaryEntry, glossary) };
    await replaceEntry(db, glossary.id, entry);
    return entryMessage(entry, glossary, name);
  });
}

async function remove(request: { name?: string }, call: Call): Promise<object> {
  const name = entryName(call, 'name', request.name);
  return edit(call, name, async (db, glossary) => {
    await deleteEntry(db, glossary.id, (await entryAt(db, glossary, name)).id);
    return {};
  });
}

async function get(request: { name?: string }, call: Call): Promise<object> {
  const name = entryName(call, 'name', request.name);
  const glossary = await glossaryAt(call, name);
  return entryMessage(await entryAt(call.services.store.db, glossary, name), glossary, name);
}

async function list(request: ListRequest, call: Call): Promise<object> {
  const name = parseName(call, 'parent', request.parent, 'glossaries');
  const glossary = await glossaryAt(call, name);
  const { rows, nextPageToken } = await pageOf(request, (page) =>
    listEntries(call.services.store.db, glossary.id, page),
  );
  return { glossaryEntries: rows.map((entry) => entryMessage(entry, glossary, name)), nextPageToken };
}

export const ENTRY_METHODS: Readonly<Record<string, Method>> = {
  CreateGlossaryEntry: { role: 'editor', run: create },
  UpdateGlossaryEntry: { role: 'editor', run: update },
  DeleteGlossaryEntry: { role: 'editor', run: remove },
  GetGlossaryEntry: { role: 'viewer', run: get },
  ListGlossaryEntries: { role: 'viewer', run: list },
};
