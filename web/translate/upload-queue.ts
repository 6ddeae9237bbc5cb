import { upload } from '../lib/api.ts';
import type { DraftStore, PendingFile } from './draft.ts';

/** The upload that each draft has under way. Files go one at a time, also while another view is open. */
const running = new Map<DraftStore, { readonly pending: PendingFile; readonly stop: AbortController }>();

/** A file replaces an earlier one of the same path. */
export function enqueue(store: DraftStore, added: readonly PendingFile[]): void {
  removeFiles(
    store,
    added.map(({ path }) => path),
  );
  store.change({ pending: [...store.draft.pending, ...added] });
  void drain(store);
}

export function removeFiles(store: DraftStore, paths: readonly string[]): void {
  const removed = new Set(paths);
  const current = running.get(store);
  if (current && removed.has(current.pending.path)) current.stop.abort();
  const { uploads, pending } = store.draft;
  store.change({
    uploads: uploads.filter(({ name }) => !removed.has(name)),
    pending: pending.filter(({ path }) => !removed.has(path)),
  });
}

async function drain(store: DraftStore): Promise<void> {
  const pending = store.draft.pending.find(({ failure }) => !failure);
  if (running.has(store) || !pending?.file) return;
  const stop = new AbortController();
  running.set(store, { pending, stop });
  const folder = pending.path.split('/').slice(0, -1).join('/');
  const outcome = await upload(pending.file, folder, stop.signal).catch((error: Error) => error);
  running.delete(store);
  const { uploads, pending: all } = store.draft;
  if (outcome instanceof Error) {
    store.change({
      pending: all.map((other) => (other === pending ? { ...pending, failure: outcome.message } : other)),
    });
  } else if (all.includes(pending)) {
    store.change({ uploads: [...uploads, outcome], pending: all.filter((other) => other !== pending) });
  }
  return drain(store);
}
