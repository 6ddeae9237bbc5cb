import type { Atom, Content, Inline, Syntaxes } from '../../../core/segment.ts';
import { findPlaceholders, type Placeholder } from '../placeholders.ts';

/** Something that comes back untouched. A `space` is formatted white space, which parts words but breaks no line. */
export interface Fixed {
  readonly kind: Atom['kind'] | 'space';
  readonly original: Content;
}

export interface Span {
  readonly kind: 'span';
  readonly open: Content;
  readonly close: Content;
  readonly children: readonly Node[];
}

export type Node = string | Fixed | Span;

interface Frame {
  readonly open: Content;
  /** The name of a tag in the text. A format's own span has none. */
  readonly tag?: string;
  readonly verbatim?: Placeholder['verbatim'];
  readonly children: Node[];
}

const MAX_TAG_DEPTH = 64;
/** Stands for a format's code while placeholders are looked for. */
const OBJECT = '\uFFFC';

/** A format's codes and the placeholders in its text, as one tree. */
export function treeOf(content: Content, syntaxes?: Syntaxes): Node[] {
  const builder = new TreeBuilder();
  let words: Inline[] = [];
  for (const inline of content) {
    if (typeof inline === 'string' || inline.kind === 'word') {
      words.push(inline);
      continue;
    }
    builder.addWords(words, syntaxes);
    words = [];
    if (inline.kind === 'open') builder.open([inline]);
    else if (inline.kind === 'close') builder.closeCode([inline]);
    else builder.add({ kind: inline.kind, original: [inline] });
  }
  builder.addWords(words, syntaxes);
  return builder.finish();
}

class TreeBuilder {
  readonly #frames: Frame[] = [{ open: [], children: [] }];

  add(node: Node): void {
    if (node !== '') this.#frames.at(-1)?.children.push(node);
  }

  /** A placeholder in the text may hold codes of the format, as `<a href="{url}">` does in an ICU message. */
  addWords(inlines: Content, syntaxes: Syntaxes | undefined): void {
    const text = inlines.map((inline) => (typeof inline === 'string' ? inline : OBJECT)).join('');
    const takeUpTo = readerOf(inlines);
    const addUpTo = (end: number): void => {
      for (const inline of takeUpTo(end))
        this.add(typeof inline === 'string' ? inline : { kind: 'word', original: [inline] });
    };
    for (const placeholder of findPlaceholders(text, syntaxes)) {
      addUpTo(placeholder.start);
      const original = takeUpTo(placeholder.end);
      const kind = this.#kindOf(placeholder, text.startsWith('</', placeholder.start));
      if (kind === 'open' && this.#frames.length < MAX_TAG_DEPTH) this.open(original, placeholder);
      else if (kind === 'close') this.#closeTag(original, placeholder.name);
      else this.add({ kind: kind === 'open' ? 'word' : kind, original });
    }
    addUpTo(text.length);
  }

  open(open: Content, tag?: Placeholder): void {
    this.#frames.push({ open, tag: tag?.name, verbatim: tag?.verbatim, children: [] });
  }

  closeCode(close: Content): void {
    this.#close(this.#innermostCode(), close);
  }

  finish(): Node[] {
    this.#abandonAbove(0);
    return this.#frames[0]?.children ?? [];
  }

  /** A block's tags break the line, unless they must be counted to find the end of a verbatim element. */
  #kindOf({ kind, name }: Placeholder, isEnd: boolean): Placeholder['kind'] {
    if (kind !== 'break' || !this.#frames.some(({ tag, verbatim }) => verbatim && tag === name)) return kind;
    return isEnd ? 'close' : 'open';
  }

  #innermostCode(): number {
    return this.#frames.findLastIndex(({ tag }) => tag === undefined);
  }

  /** A tag pairs only with one inside the same span of the format, so that all spans nest. */
  #closeTag(close: Content, name: string | undefined): void {
    const depth = this.#frames.findLastIndex(({ tag }) => tag === name);
    this.#close(depth > this.#innermostCode() ? depth : 0, close);
  }

  #close(depth: number, close: Content): void {
    if (depth === 0) {
      this.add({ kind: 'word', original: close });
      return;
    }
    this.#abandonAbove(depth);
    const { open, verbatim, children } = this.#frames.pop() as Frame;
    const span: Span = { kind: 'span', open, close, children };
    this.add(verbatim ? { kind: verbatim, original: originalOf(span) } : span);
  }

  /** A tag that is never closed stands alone. */
  #abandonAbove(depth: number): void {
    for (const { open, children } of this.#frames.splice(depth + 1)) {
      this.add({ kind: 'word', original: open });
      for (const child of children) this.add(child);
    }
  }
}

/** Gives a function that takes the inlines up to an offset in their text, in which a code is one character. */
function readerOf(inlines: Content): (end: number) => Inline[] {
  const rest = inlines.toReversed();
  let at = 0;
  return (end) => {
    const taken: Inline[] = [];
    while (at < end) {
      const next = rest.pop() as Inline;
      const inline = typeof next === 'string' ? next.slice(0, end - at) : next;
      if (inline !== next) rest.push((next as string).slice(end - at));
      at += typeof inline === 'string' ? inline.length : 1;
      taken.push(inline);
    }
    return taken;
  };
}

export function originalOf(node: Node): Content {
  if (typeof node === 'string') return [node];
  return node.kind === 'span' ? [...node.open, ...node.children.flatMap(originalOf), ...node.close] : node.original;
}
