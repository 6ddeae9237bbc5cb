import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { OWNER_TAG, ownerTag, stateOfOwner } from './owners.ts';

// A draft is a file that is still being written. Its name tells whose it is, so that those of a killed process can go.
const DRAFT = new RegExp(`^\\.wordferry-(${OWNER_TAG.source})\\.tmp$`);
const ABANDONED_AFTER_MS = 7 * 24 * 3600_000;
const MAX_REMEMBERED_FOLDERS = 10_000;

const swept = new Set<string>();

export function isDraft(name: string): boolean {
  return DRAFT.test(name);
}

/** A path for a new draft. The first in a folder clears out the drafts that dead processes left there. */
export async function newDraft(folder: string): Promise<string> {
  if (!swept.has(folder)) {
    if (swept.size >= MAX_REMEMBERED_FOLDERS) swept.clear();
    swept.add(folder);
    // Tidying is no reason to fail a write.
    await sweep(folder).catch(() => undefined);
  }
  return join(folder, `.wordferry-${ownerTag()}.tmp`);
}

async function sweep(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const [, tag] = DRAFT.exec(name) ?? [];
    if (!tag) continue;
    const path = join(folder, name);
    const isOrphaned = stateOfOwner(tag) === 'dead';
    if (isOrphaned || Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER_MS) await rm(path, { force: true });
  }
}
