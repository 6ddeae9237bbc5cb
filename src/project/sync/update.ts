import type { Content, Segment } from '../../core/segment.ts';
import type { Format, ReadContext } from '../../formats/format.ts';
import type { OutputFault, TranslatedMessage } from '../../formats/locale/types.ts';
import type { SourceFile } from '../listing/source-file.ts';
import type { Author, OutputContents, OutputRecord } from '../lock/record.ts';
import type { StoredFile } from '../storage.ts';

/** One output in one language, as a run finds it. */
export interface Target {
  readonly language: string;
  readonly path: string;
  /** The file at that path. */
  readonly present: StoredFile | undefined;
  /** The translation to build on: that file, or the output of a source that has since been renamed. */
  readonly earlier: StoredFile | undefined;
  /** What the lock file says of `earlier`. After a crash there are two, of which one is true. */
  readonly records: readonly OutputRecord[];
}

/** A segment of the source, with its translation in the same codes where that can be made out. */
export interface SegmentPair {
  readonly segment: Segment;
  readonly translation?: Content;
}

/** How one message or one block of the source stands in one output. */
export interface TargetText {
  /** A message's key, or a place in the source such as `line 12`. */
  readonly key: string;
  /** `stale` was made from an older source. Pseudo text counts as `missing`. */
  readonly state: 'current' | 'stale' | 'missing';
  /** Undefined if the output has nothing for it. */
  readonly author: Author | undefined;
  /** The lock file does not say who made it, so it is taken for a person's. */
  readonly isAuthorGuessed: boolean;
  /** It lacks a plural form that its language needs. */
  readonly isIncomplete: boolean;
  /** The output's text for it, in the file's own syntax. */
  readonly translation: string | undefined;
  /** In the output. */
  line(): number | undefined;
  segments(): SegmentPair[];
  /** Empty in a document. */
  messages(): TranslatedMessage[];
  /** Why it would break the page, if it would. */
  fault(): string | undefined;
}

/** A text of an output that a run will overwrite or delete, because its source has changed or is gone. */
export interface DisplacedText {
  readonly key: string;
  readonly translation: string;
  readonly author: Author;
  /** What its source says now. Undefined if it is gone. */
  readonly segments?: readonly Segment[];
  /** Whether another file has taken it over. */
  wasMoved(): boolean;
}

/** What bringing one output up to date takes. */
export interface TargetUpdate {
  readonly target: Target;
  /** Whether the output must be written. */
  isOutdated(): boolean;
  /** Those that have words to translate. Empty for a document that is not looked into. */
  texts(): TargetText[];
  displaced(): DisplacedText[];
  faults(): OutputFault[];
  /** Has a text translated again, since the translation memory holds a correction of it. */
  redo(text: TargetText): void;
  /** Records a text whose author was guessed as a machine's. */
  creditMachine(text: TargetText): void;
  /** What the lock file is to say if the output is not written. */
  contents(): OutputContents;
}

/** An output that a run leaves alone, and why. */
export interface BlockedTarget {
  readonly target: Target;
  readonly error: unknown;
}

/** A source file beside its outputs. */
export interface FileUpdate {
  /** `whole` is a document that can only be translated whole, or that is known to be up to date. */
  readonly kind: 'keyed' | 'blocks' | 'whole';
  /** As given, declared or detected earlier. */
  readonly from: string | undefined;
  readonly targets: readonly TargetUpdate[];
  readonly blocked: readonly BlockedTarget[];
  /** Asks only for what the outputs lack. `onWrite` is told what each new output holds. */
  read(context: ReadContext, onWrite: (language: string, contents: OutputContents) => void): ReturnType<Format['read']>;
}

/** Translations whose source has left its file, by language and fingerprint. Another file may have gained it. */
export class MovedTexts<Text> {
  readonly #texts = new Map<string, Text>();
  readonly #taken = new Set<string>();

  offer(language: string, source: string, text: Text): () => boolean {
    const key = `${language} ${source}`;
    this.#texts.set(key, text);
    return () => this.#taken.has(key);
  }

  get isEmpty(): boolean {
    return this.#texts.size === 0;
  }

  take(language: string, source: string): Text | undefined {
    const key = `${language} ${source}`;
    if (this.#texts.has(key)) this.#taken.add(key);
    return this.#texts.get(key);
  }
}

/** What is the same for all the files of a run. */
export interface UpdatePolicy {
  readonly force: boolean;
  /** A document is left alone while its source is unchanged. Outside a project it is always written again. */
  readonly keepsDocuments: boolean;
  /** Whether a translation is to stay although its source has changed. Without a key, it asks about the whole file. */
  accepts(file: SourceFile, target: Target, key?: string): boolean;
  /** The lock file knows outputs whose source is gone. */
  readonly hasOrphans: boolean;
  /** Gives a target with no history that of a removed source which shares most of these fingerprints. */
  withPredecessor(target: Target, fingerprints: () => ReadonlySet<string>): Promise<Target>;
}
