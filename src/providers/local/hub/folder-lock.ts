import { mkdir, rm, stat, utimes } from 'node:fs/promises';
import { sleep } from '../../../core/async.ts';
import { codeOf } from '../../../core/errors.ts';

const POLL_MS = 200;
const HEARTBEAT_MS = 1000;
/** A lock that has not been touched for this long belongs to a process that died. */
const STALE_MS = 10_000;

export interface LockOptions {
  readonly signal?: AbortSignal;
  /** Called a few times a second while another process has the lock. */
  onWait?(): Promise<void>;
}

/** Does the work in one process at a time. The lock is a folder, since making one is atomic on every file system. */
export async function withLock<Result>(
  path: string,
  { signal, onWait }: LockOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  while (!(await tryLock(path))) {
    await onWait?.();
    await sleep(POLL_MS, signal);
  }
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date()).catch(() => undefined), HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    await rm(path, { recursive: true, force: true });
  }
}

async function tryLock(path: string): Promise<boolean> {
  try {
    await mkdir(path);
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    const touchedAt = (await stat(path).catch(() => undefined))?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - touchedAt) > STALE_MS) await rm(path, { recursive: true, force: true });
    return false;
  }
}
