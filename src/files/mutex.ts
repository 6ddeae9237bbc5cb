import { readdir, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ifPresent } from './file-errors.ts';
import { OWNER_TAG, ownerTag, stateOfOwner } from './owners.ts';

/** Nobody holds the mutex for this long, so its process has died on another machine, or its number was reused. */
const ABANDONED_AFTER_MS = 30_000;
const LONGEST_PAUSE_MS = 250;

/**
 * Runs `work` while no other process runs any for the same path. Each contender makes a file of its own, and goes
 * ahead if it then sees no other. So two can never both take over from a holder that was killed.
 */
export async function withMutex<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const [folder, prefix] = [dirname(path), `.${basename(path)}.busy-`];
  const own = prefix + ownerTag();
  try {
    for (let pause = 5; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      await writeFile(join(folder, own), '');
      if (!(await hasRival(folder, prefix, own))) return await work();
      await rm(join(folder, own), { force: true });
      await sleep(Math.random() * pause);
    }
  } finally {
    await rm(join(folder, own), { force: true });
  }
}

async function hasRival(folder: string, prefix: string, own: string): Promise<boolean> {
  for (const name of await readdir(folder)) {
    const tag = name.slice(prefix.length);
    if (name === own || !name.startsWith(prefix) || !OWNER_TAG.test(tag)) continue;
    const age = Date.now() - ((await ifPresent(stat(join(folder, name))))?.mtimeMs ?? Date.now());
    if (stateOfOwner(tag) !== 'dead' && age < ABANDONED_AFTER_MS) return true;
    await rm(join(folder, name), { force: true });
  }
  return false;
}
