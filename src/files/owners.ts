import { createHash, randomUUID } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { codeOf } from '../core/errors.ts';

/** The machine, the process, and a random part. */
export const OWNER_TAG = /[\da-f]{8}-\d+-[\da-f]{12}/;

let machine: string | undefined;

/** A part for a temporary file's name, which is unique and tells whose the file is. */
export function ownerTag(): string {
  return `${machineId()}-${process.pid}-${randomUUID().slice(-12)}`;
}

/** Of a process on another machine, nothing is known. */
export function stateOfOwner(tag: string): 'running' | 'dead' | 'unknown' {
  const [owner, pid] = tag.split('-');
  if (owner !== machineId()) return 'unknown';
  try {
    process.kill(Number(pid), 0);
    return 'running';
  } catch (error) {
    return codeOf(error) === 'ESRCH' ? 'dead' : 'running';
  }
}

/** Containers can share a folder and a host name, and still not see each other's processes. */
function machineId(): string {
  machine ??= createHash('sha256').update(`${hostname()} ${processNamespace()}`).digest('hex').slice(0, 8);
  return machine;
}

function processNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}
