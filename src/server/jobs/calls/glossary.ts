import { formatCount } from '../../../core/numbers.ts';
import { readDeclaredEntries } from '../../../glossary/resources.ts';
import {
  deleteGlossary,
  type EntryDraft,
  findGlossary,
  type GlossaryDraft,
  glossaryLock,
  type StoredGlossary,
  saveGlossary,
} from '../../../store/glossaries.ts';
import type { Database } from '../../../store/schema.ts';
import { exclusively } from '../../../store/transaction.ts';
import { howToRaise, type Limits } from '../limits.ts';
import { StatusError } from '../status.ts';
import { type WorkerContext, workerCall } from '../threads/worker-call.ts';

interface GlossaryOrder {
  /** Its entries are read from its `inputUri`. Without one it has none. */
  readonly draft: GlossaryDraft;
  /** It must exist, where otherwise it must not. */
  readonly replace: boolean;
}

export const importGlossary = workerCall(
  import.meta.url,
  'importGlossary',
  async ({ draft, replace }: GlossaryOrder, context): Promise<StoredGlossary> => {
    const { store, buckets, limits } = context;
    await checkMaySave(store.db, draft, replace, limits);
    const entries = draft.inputUri
      ? (await readDeclaredEntries(await buckets.input(draft.inputUri), draft)).entries
      : [];
    return saveWithEntries({ draft, replace }, entries, context);
  },
);

export function saveWithEntries(
  { draft, replace }: GlossaryOrder,
  entries: readonly EntryDraft[],
  { store, limits, signal }: WorkerContext,
): Promise<StoredGlossary> {
  signal.throwIfAborted();
  return exclusively(store, glossaryLock(draft), async (db) => {
    await checkMaySave(db, draft, replace, limits);
    return saveGlossary(db, draft, entries);
  });
}

/** An call, because it may have 100,000 entries. */
export const removeGlossary = workerCall(import.meta.url, 'removeGlossary', (id: number, { store }) =>
  deleteGlossary(store.db, id),
);

export async function checkMaySave(
  db: Database,
  draft: GlossaryDraft,
  replace: boolean,
  limits: Limits,
): Promise<void> {
  const exists = (await findGlossary(db, draft, draft.name)) !== undefined;
  if (replace && !exists) throw new StatusError('NOT_FOUND', `The glossary "${draft.name}" was deleted meanwhile.`);
  if (replace) return;
  if (exists)
    throw new StatusError(
      'ALREADY_EXISTS',
      `There is a glossary "${draft.name}" already. Update it, or choose another name.`,
    );
  const { count } = await db
    .selectFrom('glossaries')
    .select(db.fn.countAll<number>().as('count'))
    .where('project', '=', draft.project)
    .executeTakeFirstOrThrow();
  if (count < limits.glossaries) return;
  const message = `The project has the most glossaries that it may, ${formatCount(count)}. Delete one. ${howToRaise('glossaries')}`;
  throw new StatusError('FAILED_PRECONDITION', message);
}
