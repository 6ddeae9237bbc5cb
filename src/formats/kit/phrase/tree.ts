import type { Atom, Content, Syntaxes } from '../../../core/segment.ts';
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

/** A format's codes and the placeholders in its text, as one tree. */
export function treeOf(content: Content, syntaxes?: Syntaxes): Node[] {
  const builder = new TreeBuilder();
  for (const inline of content) {
    if (typeof inline === 'string') builder.addText(inline, findPlaceholders(inline, syntaxes));
    else if (inline.kind === 'open') builder.open([inline]);
    else if (inline.kind === 'close') builder.closeCode([inline]);
    else builder.add({ kind: inline.kind, original: [inline] });
  }
  return builder.finish();
}

class TreeBuilder {
  readonly #frames: Frame[] = [{ open: [], children: [] }];

  add(node: Node): void {
    if (node !== '') this.#frames.at(-1)?.children.push(node);
  }

  addText(text: string, placeholders: readonly Placeholder[]): void {
    let at = 0;
    for (const placeholder of placeholders) {
      this.add(text.slice(at, placeholder.start));
      const written = text.slice(placeholder.start, placeholder.end);
      const kind = this.#kindOf(placeholder, written);
      if (kind === 'open' && this.#frames.length < MAX_TAG_DEPTH) this.open([written], placeholder);
      else if (kind === 'close') this.#closeTag([written], placeholder.name);
      else this.add({ kind: kind === 'open' ? 'word' : kind, original: [written] });
      at = placeholder.end;
    }
    this.add(text.slice(at));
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
  #kindOf({ kind, name }: Placeholder, written: string): Placeholder['kind'] {
    if (kind !== 'break' || !this.#frames.some(({ tag, verbatim }) => verbatim && tag === name)) return kind;
    return written.startsWith('</') ? 'close' : 'open';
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

export function originalOf(node: Node): Content {
  if (typeof node === 'string') return [node];
  return node.kind === 'span' ? [...node.open, ...node.children.flatMap(originalOf), ...node.close] : node.original;
}
