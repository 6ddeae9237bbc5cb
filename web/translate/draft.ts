// What a person has put together under Translate. It outlasts the view, a sign-in and a reload of the tab.

import { useEffect, useState } from 'preact/hooks';
import type { Order, TextTranslation, Upload } from '../lib/api.ts';
import { useSession } from '../lib/session.ts';

const LAST_TARGETS = 'wordferry-targets';

/** A file that was picked, and is not on the server yet. */
export interface PendingFile {
  /** With its folders, if it was picked in one. */
  readonly path: string;
  /** Lost when the tab is reloaded. */
  readonly file?: File;
  /** Why its upload failed. */
  readonly failure?: string;
}

export interface Draft {
  readonly mode: 'text' | 'files';
  readonly text: string;
  readonly uploads: readonly Upload[];
  readonly pending: readonly PendingFile[];
  readonly settings: Omit<Order, 'uploads' | 'text' | 'maxCost'>;
  /** As it was typed. */
  readonly costCap: string;
  /** Of the order that is given as JSON in `of`. */
  readonly result?: { readonly of: string; readonly translations: readonly TextTranslation[] };
}

export class DraftStore {
  readonly #name: string;
  readonly #listeners = new Set<(draft: Draft) => void>();
  #draft: Draft;

  constructor(project: string) {
    this.#name = `wordferry-draft:${project}`;
    const targets = localStorage.getItem(LAST_TARGETS)?.split(',').filter(Boolean) ?? [];
    const blank: Draft = { mode: 'text', text: '', uploads: [], pending: [], settings: { targets }, costCap: '' };
    this.#draft = { ...blank, ...JSON.parse(sessionStorage.getItem(this.#name) ?? '{}') };
  }

  get draft(): Draft {
    return this.#draft;
  }

  readonly change = (changes: Partial<Draft>): void => {
    this.#draft = { ...this.#draft, ...changes };
    for (const listener of this.#listeners) listener(this.#draft);
    const failure = 'The page was loaded again during its upload. Remove it, and add it again.';
    const pending = this.#draft.pending.map(({ path }) => ({ path, failure }));
    try {
      localStorage.setItem(LAST_TARGETS, this.#draft.settings.targets.join());
      sessionStorage.setItem(this.#name, JSON.stringify({ ...this.#draft, pending }));
    } catch {
      // The browser's storage is full. The draft lasts until a reload, and an older one must not come back then.
      sessionStorage.removeItem(this.#name);
    }
  };

  subscribe(listener: (draft: Draft) => void): () => void {
    this.#listeners.add(listener);
    listener(this.#draft);
    return () => this.#listeners.delete(listener);
  }
}

/** By project, since an upload belongs to one. */
const stores = new Map<string, DraftStore>();

export function useDraft(): [Draft, DraftStore] {
  const { project } = useSession();
  const store = stores.get(project) ?? new DraftStore(project);
  stores.set(project, store);
  const [, follow] = useState(store.draft);
  useEffect(() => store.subscribe(follow), [store]);
  return [store.draft, store];
}
