// A lease or a claim names its holder, so that one whose process has died need not be waited out.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { codeOf } from '../core/errors.ts';

export function newHolder(): string {
  return `${hostname()} ${process.pid} ${randomUUID()}`;
}

/** The holder's process id, if the holder is on this machine. */
export function localProcessOf(holder: string): number | undefined {
  const [host, pid] = holder.split(' ');
  return host === hostname() ? Number(pid) : undefined;
}

/** False for a holder on another machine, of which nothing is known. */
export function hasDied(holder: string): boolean {
  const pid = localProcessOf(holder);
  try {
    return pid !== undefined && !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}
