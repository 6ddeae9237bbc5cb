import { codeOf, messageOf } from '../core/errors.ts';
import { StoreError } from './store-error.ts';

interface Fault {
  readonly code: string;
  /** With the way out. */
  readonly cause: string;
}

const ELSEWHERE = 'or set WORDFERRY_HOME to another folder';
const failed = (cause: string): Fault => ({ code: 'store-failed', cause });

const FULL: Fault = { code: 'storage-full', cause: 'the disk is full. Free some space. Nothing stored is lost.' };
const DENIED = failed(`it or its folder may not be written. Check their owner and mode, ${ELSEWHERE}.`);
const DAMAGED = failed(`it is damaged, or is no SQLite database. Move it away, ${ELSEWHERE}.`);
const BUSY = 5;

/** By SQLite's primary result code, or by the system's error code. */
const FAULTS: Readonly<Record<number | string, Fault>> = {
  [BUSY]: failed('another process has held its lock for too long. Try again when that process has ended.'),
  8: DENIED,
  // SQLite reports a full disk in this way when it cannot grow its shared memory file.
  10: failed('the disk does not take a write, most often because it is full. Free some space, or check the disk.'),
  11: DAMAGED,
  13: FULL,
  14: DENIED,
  26: DAMAGED,
  ENOSPC: FULL,
  EDQUOT: FULL,
};

/** An extended result code keeps its primary code in the low byte. */
function resultCodeOf(error: unknown): number | undefined {
  return error instanceof Error && 'errcode' in error ? Number(error.errcode) & 0xff : undefined;
}

/** Whether another process holds the lock that a statement needed. */
export function isBusy(error: unknown): boolean {
  return resultCodeOf(error) === BUSY;
}

/** Why a store cannot be opened. Only a damaged one should be moved away: any other holds paid translations. */
export function sqliteFault(error: unknown): Fault {
  const known = FAULTS[resultCodeOf(error) ?? codeOf(error) ?? ''];
  return known ?? failed(`${messageOf(error)}. Check its folder, ${ELSEWHERE}.`);
}

/** Runs a statement. A fault of the disk or of the file becomes a `StoreError`, and any other is left as it is. */
export function explainingFaults<Result>(path: string, statement: () => Result): Result {
  try {
    return statement();
  } catch (error) {
    const fault = FAULTS[resultCodeOf(error) ?? ''];
    if (!fault) throw error;
    const store = path ? `The store ${path}` : 'The temporary store';
    throw new StoreError(`${store} cannot be used: ${fault.cause}`, { code: fault.code, cause: error });
  }
}
