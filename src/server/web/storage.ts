// Where the page's files lie in the store. Each project has a folder of its own.
import { randomBytes } from 'node:crypto';
import type { Diagnostic } from '../../core/diagnostics.ts';
import { shortHash } from '../../core/hash.ts';
import { type Caller, checkBucket } from '../access/caller.ts';

/** Where the page's jobs and glossaries are, for Google's clients. Batches cannot run in `global`. */
export const LOCATION = 'us-central1';

const LONGEST_NAME = 120;

export function projectFolder(project: string): string {
  return `store://web/${shortHash(project)}/`;
}

export function newId(): string {
  return randomBytes(9).toString('hex');
}

/** An id is a random folder and the file's path. */
export function uploadUri(project: string, id: string): string {
  return `${projectFolder(project)}in/${id}`;
}

export function newDestination(project: string): string {
  return `${projectFolder(project)}out/${newId()}/`;
}

export function isStored(uri: string): boolean {
  return uri.startsWith('store://');
}

/** A job's own project may read its stored files. Those in buckets need the key's grant too. */
export function checkReadable(caller: Caller, uri: string): void {
  if (!isStored(uri)) checkBucket(caller, uri);
}

export function safeName(typed: string): string {
  const name = [...typed.replace(/[/\\*\p{Cc}\p{Cs}]/gu, '_').trim()].slice(-LONGEST_NAME).join('');
  return /^\.*$/.test(name) ? 'file' : name;
}

export function fileNameOf(uri: string): string {
  return uri.slice(uri.lastIndexOf('/') + 1);
}

/** An upload's path as its owner gave it, or the URI of a file in a bucket. */
export function shownName(uri: string): string {
  return isStored(uri) ? withoutFolders(uri) : uri;
}

/** The page's users never see where the store keeps their files. */
export function withoutFolders(message: string): string {
  return message.replace(/store:\/\/web\/[\w-]+\/\w+\/\w+\//g, '');
}

export function shownDiagnostic({ message, place, ...details }: Diagnostic): Diagnostic {
  return {
    ...details,
    message: withoutFolders(message),
    place: place && { ...place, file: withoutFolders(place.file) },
  };
}
