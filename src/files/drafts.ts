import { createHash, randomBytes } from 'node:crypto';
import { readdir, readlink, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf } from '../core/errors.ts';

// A draft is a file that is still being written. Its name tells whose it is, so that those of a killed process can go.
const DRAFT = /^\.wordferry-([\da-f]{8})-(\d+)-[\da-f]{12}\.tmp$/;
const ABANDONED_AFTER_MS = 7 * 24 * 3600_000;
const MAX_REMEMBERED_FOLDERS = 10_000;

const swept = new Set<string>();
let machine: Promise<string> | undefined;

export function isDraft(name: string): boolean {
  return DRAFT.test(name);
}

/** A path for a new draft. The first in a folder clears out the drafts that dead processes left there. */
export async function newDraft(folder: string): Promise<string> {
  machine ??= machineId();
  if (!swept.has(folder)) {
    if (swept.size >= MAX_REMEMBERED_FOLDERS) swept.clear();
    swept.add(folder);
    // Tidying is no reason to fail a write.
    await sweep(folder, await machine).catch(() => undefined);
  }
  return join(folder, `.wordferry-${await machine}-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
}

async function sweep(folder: string, thisMachine: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const [, owner, pid] = DRAFT.exec(name) ?? [];
    if (!owner) continue;
    const path = join(folder, name);
    const orphaned = owner === thisMachine && !isRunning(Number(pid));
    if (orphaned || Date.now() - (await stat(path)).mtimeMs > ABANDONED_AFTER_MS) await rm(path, { force: true });
  }
}

/** Containers can share a folder and a host name, and still not see each other's processes. */
async function machineId(): Promise<string> {
  const namespace = await readlink('/proc/self/ns/pid').catch(() => '');
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
