import type { DocumentJob, Output } from '../../engine/types.ts';
import type { Input } from '../../formats/format.ts';
import type { Differences } from './revision.ts';

/** A document whose outputs have lasting places. */
export interface PlacedDocument extends Omit<DocumentJob, 'output'> {
  readonly to: readonly string[];
  readonly format: string;
  /** By language. */
  readonly paths: ReadonlyMap<string, string>;
}

/** Where outputs lie: a disk, or buckets. */
export interface Places {
  /** Undefined if there is no file. */
  read(path: string): Promise<Input | undefined>;
  write(path: string): Output;
}

/** Why an output is not up to date. Without `keys`, it is so as a whole. */
export interface Arrears {
  readonly file: string;
  readonly output: string;
  readonly language: string;
  readonly state: 'missing' | 'stale' | 'unrecorded';
  readonly keys?: Differences;
}
