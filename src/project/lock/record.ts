import type { TranslatorKind } from '../../formats/format.ts';

/**
 * Who made a text in an output.
 * - `person`: someone wrote it there by hand.
 * - `untranslated`: it is the source, standing in for a translation that failed or was not asked for.
 * - `unaligned`: a person's page answers this block somewhere, but in another shape.
 */
export type Author = TranslatorKind | 'person' | 'untranslated' | 'unaligned';

/** One key or one block of an output, as fingerprints. */
export interface TextRecord {
  /** Of the source that it was made from. */
  readonly source: string;
  /** Of the text itself, which shows whether someone has edited it since. Lock files of version 1 have none. */
  readonly target: string;
  readonly author: Author;
}

/** What one output holds in one language, and what that was made from. */
export interface OutputContents {
  /** The source language, where it was given or detected. */
  readonly from?: string;
  /** In a keyed file. */
  readonly keys?: ReadonlyMap<string, TextRecord>;
  /** In a document that is updated in part: one for each block of the source, in order. */
  readonly blocks?: readonly TextRecord[];
  /** The fingerprints of the blocks that only the translation has. */
  readonly ownBlocks?: readonly string[];
  /** In any document: the fingerprint of the source file, or `INCOMPLETE`. */
  readonly file?: string;
  /** In any document: the fingerprint of the output file. */
  readonly written?: string;
  /** The document holds a person's work. */
  readonly edited?: boolean;
  /** In a document that is translated whole: the fingerprint of the corrections that went into it. */
  readonly corrections?: string;
}

export interface OutputRecord extends OutputContents {
  readonly input: string;
  readonly output: string;
  readonly language: string;
}

/** Stands for the source's fingerprint while a text of the document still waits for a real translation. */
export const INCOMPLETE = 'partial';

/** A person's words, which are never replaced in silence. */
export function isHuman(author: Author | undefined): boolean {
  return author === 'person' || author === 'approved' || author === 'unaligned';
}
