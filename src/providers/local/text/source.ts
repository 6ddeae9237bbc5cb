import { type GlossedContent, type Inline, isTerm, type Term } from '../../../core/segment.ts';
import { isJoining, JOINING, type Range, UNSPACED } from './range.ts';

/** Holds the place of a slot in a text. */
export const SLOT = '\uFFFC';

/**
 * A part of a sentence that must come back as it is given: a placeholder, a term, or what the model cannot read.
 * A `symbol`, such as an emoji, is left out of the sentence if it stands at its edge.
 */
export interface Slot {
  readonly content: readonly (Inline | Term)[];
  readonly kind: 'word' | 'symbol';
}

/** Formatting, which follows its words into the translation. */
export interface Span extends Range {
  readonly id: number;
  readonly children: readonly Annotation[];
}

/** Something that the model never sees. It stays beside the word before it or after it, or it replaces a space. */
export interface Point {
  readonly offset: number;
  readonly content: readonly Inline[];
  readonly anchor: 'before' | 'after' | 'space';
}

export type Annotation = Span | Point;

/** A content as plain text that a model can read, and all that was taken out of it. */
export interface Source {
  readonly text: string;
  /** By their offsets. */
  readonly slots: ReadonlyMap<number, Slot>;
  readonly annotations: readonly Annotation[];
  /** The offsets of the spaces that stand for line breaks. */
  readonly breaks: ReadonlySet<number>;
}

const LONGEST_WORD = 60;
// Models drop or change these even where their vocabulary has them.
const FRAGILE = String.raw`(?!°)[\p{So}\p{No}\p{Sk}\p{Cc}\p{Co}\p{Cs}\u2190-\u21FF\u200B\u200E\u200F\u202A-\u202E\u2060-\u2069{}<>|\\~#*]`;
const EMOJI_TAIL = String.raw`[\u200D\uFE0F\u20E3\u{E0020}-\u{E007F}]`;
const WORD = String.raw`(?:(?!\p{No})${JOINING})+`;
const PIECE = new RegExp(
  String.raw`(\s+)|((?:${FRAGILE}${EMOJI_TAIL}*)+)|(${WORD}(?:(?:_+|\u200D)${WORD})*|${UNSPACED})|.`,
  'gsu',
);

/** `canRead` tells whether the model's vocabulary has a text's characters. */
export function readSource(content: GlossedContent, canRead: (text: string) => boolean): Source {
  const reader = new SourceReader(canRead);
  const annotations = reader.read(content);
  return { text: reader.text, slots: reader.slots, breaks: reader.breaks, annotations };
}

class SourceReader {
  text = '';
  readonly slots = new Map<number, Slot>();
  readonly breaks = new Set<number>();
  readonly #canRead: (text: string) => boolean;

  constructor(canRead: (text: string) => boolean) {
    this.#canRead = canRead;
  }

  read(content: GlossedContent): Annotation[] {
    const annotations: Annotation[] = [];
    for (let at = 0; at < content.length; at++) {
      const inline = content[at] as Inline | Term;
      if (typeof inline === 'string') {
        this.#readText(inline, annotations);
      } else if (isTerm(inline) || inline.kind === 'word') {
        this.#addSlot({ content: [inline], kind: 'word' });
      } else if (inline.kind === 'open') {
        const close = closeOf(content, at);
        annotations.push(this.#readPair(inline.id, content.slice(at, close + 1)));
        at = close;
      } else {
        if (inline.kind === 'break') this.breaks.add(this.text.length);
        annotations.push(this.#point([inline], inline.kind === 'break'));
      }
    }
    return annotations;
  }

  /** A pair with nothing to translate in it, such as an icon or a footnote's number, travels whole. */
  #readPair(id: number, pair: GlossedContent): Annotation {
    const holds = (pattern: RegExp): boolean =>
      pair.some((inline) =>
        typeof inline === 'string' ? pattern.test(inline) : inline.kind === 'word' || isTerm(inline),
      );
    const isFootnote = !holds(/\p{L}/u) && holds(/[\d*†]/) && /[\p{L}.,;!?]$/u.test(this.text.slice(-1));
    if (isFootnote || !holds(/\S/)) {
      const isSpace = pair.some((inline) => (typeof inline === 'string' ? !inline.trim() : inline.kind === 'break'));
      return this.#point(pair as Inline[], isSpace);
    }
    const start = this.text.length;
    const children = this.read(pair.slice(1, -1));
    return { id, start, end: this.text.length, children };
  }

  #readText(typed: string, annotations: Annotation[]): void {
    // Models were trained on straight quotation marks, and a soft hyphen belongs to the word that is being replaced.
    const text = typed.replace(/[‘’]/g, "'").replace(/[“”„]/g, '"').replaceAll('\u00AD', '');
    for (const { 0: piece, 1: space, 2: fragile, 3: word, index } of text.matchAll(PIECE)) {
      const isReadable = !fragile && piece.length <= LONGEST_WORD && !word?.includes('_') && this.#canRead(piece);
      if (space) {
        this.text += ' ';
      } else if (isReadable) {
        this.text += piece;
      } else if (word) {
        this.#addSlot({ content: [piece], kind: 'word' });
      } else {
        const [before, after] = [this.text.at(-1) ?? ' ', text[index + piece.length] ?? ' '];
        const isAttached =
          (before !== ' ' || after !== ' ') && before !== SLOT && !(isJoining(before) && isJoining(after));
        if (isAttached)
          annotations.push({
            offset: this.text.length,
            content: [piece],
            anchor: before === ' ' || isJoining(after) ? 'after' : 'before',
          });
        else this.#addSlot({ content: [piece], kind: 'symbol' });
      }
    }
  }

  #addSlot(slot: Slot): void {
    this.slots.set(this.text.length, slot);
    this.text += SLOT;
  }

  #point(content: readonly Inline[], isSpace: boolean): Point {
    const offset = this.text.length;
    if (!isSpace) return { offset, content, anchor: (this.text.at(-1) ?? ' ') === ' ' ? 'after' : 'before' };
    this.text += ' ';
    return { offset, content, anchor: 'space' };
  }
}

function closeOf(content: GlossedContent, open: number): number {
  let depth = 0;
  for (let at = open; at < content.length; at++) {
    const inline = content[at];
    if (typeof inline === 'object') depth += Number(inline.kind === 'open') - Number(inline.kind === 'close');
    if (depth === 0) return at;
  }
  return content.length;
}
