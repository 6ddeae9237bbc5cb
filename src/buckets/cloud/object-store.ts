import type { ListedKey } from '../backend.ts';
import type { BucketPath } from '../uri.ts';

/** One version of an object. */
interface StoredObject {
  readonly size: number;
  /** Reads from `start` up to `end`. It fails as not found, or with status 412, once the version is replaced. */
  read(start: number, end: number): Promise<Uint8Array>;
  readonly contentEncoding: string | undefined;
}

/** A finished file on the local disk. */
export interface Upload {
  readonly file: string;
  readonly size: number;
  readonly contentType: string;
}

interface KeyPage {
  readonly keys: readonly ListedKey[];
  readonly next: string | undefined;
}

/** What a service said of a failed call. Without a status, it gave no answer. */
export interface Refusal {
  readonly status?: number;
  readonly code?: string;
  /** No credentials were found, or they could not be used to sign in. */
  readonly signedOut?: boolean;
}

/** A cloud's calls, each made once. They throw its SDK's own errors. */
export interface ObjectStore {
  open(path: BucketPath): Promise<StoredObject>;
  put(path: BucketPath, upload: Upload): Promise<void>;
  page(prefix: BucketPath, token: string | undefined): Promise<KeyPage>;
  delete(path: BucketPath): Promise<void>;
  refusalOf(error: unknown): Refusal;
  /** How to give it credentials. */
  readonly signInAdvice: string;
  close?(): void;
}

/** The most that is held in memory of one file on its way to or from a cloud. */
export const PART_BYTES = 8 * 2 ** 20;
/** How long a connection may be silent. */
export const SILENCE_MS = 60_000;
