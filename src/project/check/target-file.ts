import type { TargetText } from '../sync/update.ts';
import type { Problem } from './problems.ts';

/** One output in one language, as it stands. */
export interface TargetFile {
  /** The source file, and its language where that is known. */
  readonly input: string;
  readonly from: string | undefined;
  readonly output: string;
  readonly language: string;
  /** The source's messages or blocks. Empty for a document that can only be translated whole. */
  readonly texts: readonly TargetText[];
  readonly problems: readonly Problem[];
  /** The document holds a person's work. Undefined where `texts` tell. */
  readonly isEdited?: boolean;
}
