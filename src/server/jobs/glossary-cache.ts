import { LRUCache } from 'lru-cache';
import { parseLanguage } from '../../core/language.ts';
import { createGlossary } from '../../glossary/create-glossary.ts';
import type { Glossary } from '../../glossary/glossary.ts';
import { glossaryById, listEntries, type StoredGlossary } from '../../store/glossaries.ts';
import { readAll } from '../../store/rows.ts';
import type { Store } from '../../store/store.ts';
import { StatusError } from './status.ts';

/** A stored glossary, and how its terms are to match. */
export interface GlossaryChoice {
  readonly id: number;
  /** As it stood when it was chosen, which keeps answers from before an edit apart from those after it. */
  readonly revision: string;
  readonly ignoreCase?: boolean;
  readonly contextual?: boolean;
}

const MOST_ENTRIES = 500_000;

/** Stored glossaries, each read and indexed once for as long as it is not edited. */
export class GlossaryCache {
  readonly #store: Store;
  readonly #opened = new LRUCache<string, Promise<Glossary>>({ max: 100, maxSize: MOST_ENTRIES });

  constructor(store: Store) {
    this.#store = store;
  }

  /** As it stands now. */
  async open(choice: GlossaryChoice): Promise<Glossary> {
    const stored = await glossaryById(this.#store.db, choice.id);
    if (!stored) throw new StatusError('NOT_FOUND', 'The glossary was deleted meanwhile. Create it again.');
    const key = `${stored.revision} ${!choice.ignoreCase} ${!choice.contextual}`;
    let opening = this.#opened.get(key);
    if (!opening) {
      opening = this.#read(stored, choice);
      opening.catch(() => this.#opened.delete(key));
      this.#opened.set(key, opening, { size: Math.min(MOST_ENTRIES, stored.entryCount + 1) });
    }
    return opening;
  }

  async #read(
    { id, name, kind, languages }: StoredGlossary,
    { ignoreCase, contextual }: GlossaryChoice,
  ): Promise<Glossary> {
    const entries = await readAll((page) => listEntries(this.#store.db, id, page));
    const direction = kind === 'pair' && { source: parseLanguage(languages[0] ?? ''), oneWay: true };
    return createGlossary({ name, entries, ...direction }, { ignoreCase, contextual });
  }
}
