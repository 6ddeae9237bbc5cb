import type { FormatEntry, FormatOptions, Input } from '../../formats/format.ts';
import type { Config } from '../config/schema.ts';

/** One input, with all that is settled about it before it is read. */
export interface SourceFile {
  readonly input: Input;
  /** It is no file, as standard input is not. */
  readonly isInline: boolean;
  readonly format: FormatEntry;
  readonly formatOptions: FormatOptions;
  /** Canonical tags. Without `from`, the language is detected. */
  readonly from: string | undefined;
  readonly to: readonly string[];
  /** Paths by language. It is empty where the caller takes the translation itself. */
  readonly outputs: ReadonlyMap<string, string>;
  /** The project's settings, under those of its entry in `files`. Files of one entry share the object. */
  readonly settings: Config;
  /** The provider that its entry names, unless the caller named one. */
  readonly provider: string | undefined;
}

/** A file in an input folder that is not translated. */
export interface SkippedFile {
  readonly file: string;
  /** `output` is a translation that an earlier run put there. */
  readonly reason: 'other-format' | 'no-messages' | 'not-content' | 'output';
}
