/** A place in a text that must come back untouched. What it stands for stays with the file and is never sent. */
export type Code = PairEdge | Atom;

/** One end of a span, such as bold text or a link. Both ends have the same id, and spans nest properly. */
export interface PairEdge {
  readonly kind: 'open' | 'close';
  readonly id: number;
}

/**
 * A code that stands alone.
 * - `word` takes part in the sentence, as a placeholder, a URL or inline code does.
 * - `mark` has no width, as a bookmark or a comment.
 * - `break` separates words, as a line break or a tab does.
 */
export interface Atom {
  readonly kind: 'word' | 'mark' | 'break';
  readonly id: number;
}

export type Inline = string | Code;

/** Text and codes in reading order. Text is plain: no markup, no escapes. An id names one atom or one pair. */
export type Content = readonly Inline[];

/** A match of a glossary entry. `target` is ready to stand in the translation. */
export interface Term {
  readonly kind: 'term';
  readonly source: string;
  readonly target: string;
  /** What the glossary says of the term, for a language model. */
  readonly description?: string;
  readonly partOfSpeech?: string;
}

/** Content in which the glossary's terms are marked. */
export type GlossedContent = readonly (Inline | Term)[];

/**
 * Placeholder syntaxes, beyond those of all prose. Each is a name such as `drupal`, `no-` and a name to turn one off,
 * or a pattern between slashes.
 */
export type Syntaxes = readonly string[];

/** The unit of translation: a paragraph, a heading, a message. */
export interface Segment {
  /** Names the segment in reports: a key's dotted path in a keyed file, else a place such as `line 12`. */
  readonly id: string;
  readonly content: Content;
  /** Narrows the job's target languages, for a plural form or a text that is already translated into some. */
  readonly languages?: readonly string[];
  /** The author's guidance for translators. */
  readonly note?: string;
  /** The message's key, where it hints at the meaning. */
  readonly key?: string;
  /** The most characters that its translation may have. */
  readonly maxLength?: number;
  /** By id, the names of the variables that its `word` codes stand for. */
  readonly codeNames?: Readonly<Record<number, string>>;
  /** An example of each placeholder's value, by the placeholder's name. */
  readonly examples?: Readonly<Record<string, string>>;
  /** From 1 for a heading, and 0 for the document's title. */
  readonly headingLevel?: number;
  /** By language, the translation that it had before its source was edited. */
  readonly previous?: Readonly<Record<string, string>>;
  /** The syntaxes of the placeholders in its text. */
  readonly syntaxes?: Syntaxes;
}

export function isCode(inline: Inline | Term): inline is Code {
  return typeof inline !== 'string' && inline.kind !== 'term';
}

export function isTerm(inline: Inline | Term): inline is Term {
  return typeof inline !== 'string' && inline.kind === 'term';
}

/** The words alone: a break reads as a space, a term as its source, and other codes as nothing. */
export function plainText(content: GlossedContent): string {
  if (content.length === 1 && typeof content[0] === 'string') return content[0];
  let text = '';
  for (const inline of content) {
    if (typeof inline === 'string') text += inline;
    else if (inline.kind === 'term') text += inline.source;
    else if (inline.kind === 'break') text += ' ';
  }
  return text;
}

const LETTER = /\p{L}/u;

/** Whether anything is left for a provider to translate. */
export function hasWords(content: GlossedContent): boolean {
  return content.some((inline) => typeof inline === 'string' && LETTER.test(inline));
}

/** Joins neighbouring strings and drops empty ones. */
export function compact<T extends Inline | Term>(inlines: Iterable<T>): T[] {
  const result: T[] = [];
  for (const inline of inlines) {
    const last = result.at(-1);
    if (typeof inline === 'string' && typeof last === 'string') result[result.length - 1] = (last + inline) as T;
    else if (inline !== '') result.push(inline);
  }
  return result;
}

/** A string that is equal for equal content, and only then. */
export function signature(content: GlossedContent): string {
  const [only] = content;
  if (content.length === 1 && typeof only === 'string' && only[0] !== '[') return only;
  return JSON.stringify(
    compact(content).map((inline) => {
      if (typeof inline === 'string') return inline;
      return inline.kind === 'term' ? [inline.kind, inline.source, inline.target] : [inline.kind, inline.id];
    }),
  );
}

export function sameContent(a: Content, b: Content): boolean {
  return a === b || signature(compact(a)) === signature(compact(b));
}
