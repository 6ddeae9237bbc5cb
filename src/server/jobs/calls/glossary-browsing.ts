import { LRUCache } from 'lru-cache';
import { parseLanguage } from '../../../core/language.ts';
import { exportTermbase } from '../../../glossary/write/convert.ts';
import { listEntries, type StoredEntry, type StoredGlossary } from '../../../store/glossaries.ts';
import { readAll } from '../../../store/rows.ts';
import type { Database } from '../../../store/schema.ts';
import { workerCall } from '../threads/worker-call.ts';

interface EntrySearch {
  readonly glossary: StoredGlossary;
  readonly search: string;
  readonly offset: number;
  readonly limit: number;
}

export interface EntryPage {
  /** How many match. */
  readonly total: number;
  readonly entries: readonly StoredEntry[];
}

interface Searchable {
  readonly entry: StoredEntry;
  readonly words: string;
}

/** By revision, so that scrolling and typing read the store once. */
const loaded = new LRUCache<string, Promise<Searchable[]>>({ max: 4, ttl: 300_000, ttlAutopurge: true });

const folded = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();

function searchableEntries(db: Database, { id, revision }: StoredGlossary): Promise<Searchable[]> {
  const searchable = (entry: StoredEntry): Searchable => ({
    entry,
    words: folded([...Object.values(entry.terms), entry.description].join('\n')),
  });
  const loading =
    loaded.get(revision) ?? readAll((page) => listEntries(db, id, page)).then((all) => all.map(searchable));
  loaded.set(revision, loading);
  loading.catch(() => loaded.delete(revision));
  return loading;
}

export async function entriesOf(db: Database, glossary: StoredGlossary): Promise<StoredEntry[]> {
  return (await searchableEntries(db, glossary)).map(({ entry }) => entry);
}

/** In any language or the description, whatever the case and the accents. */
export const searchEntries = workerCall(
  import.meta.url,
  'searchEntries',
  async ({ glossary, search, offset, limit }: EntrySearch, { store }): Promise<EntryPage> => {
    const wanted = folded(search.trim());
    const found = (await searchableEntries(store.db, glossary)).filter(({ words }) => words.includes(wanted));
    return { total: found.length, entries: found.slice(offset, offset + limit).map(({ entry }) => entry) };
  },
);

export const exportGlossary = workerCall(
  import.meta.url,
  'exportGlossary',
  async ({ glossary, format }: { glossary: StoredGlossary; format: string }, { store }): Promise<Uint8Array> => {
    const languages = glossary.languages.map(parseLanguage);
    const termbase = { name: glossary.name, languages, entries: await entriesOf(store.db, glossary) };
    return exportTermbase(termbase, format, languages[0] ?? '');
  },
);
