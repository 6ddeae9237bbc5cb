import type { Tag } from '../../html/tag.ts';
import type { Span } from '../../kit/markup/pieces.ts';

/** Syntax that site generators add to Markdown. */
export interface Markup extends Span {
  /** What it is to a sentence. An `attachment`, such as `{.wide}`, belongs to what stands before it. */
  readonly kind: 'word' | 'open' | 'close' | 'attachment' | 'boundary' | 'tag';
  readonly name?: string;
  readonly tag?: Tag;
  /** The values of a shortcode's parameters that readers see, inside their quotes. */
  readonly parameters?: readonly (Span & { readonly name: string })[];
}

/** What a dialect finds at one place. `title` is a part of it that is Markdown again. */
export interface Match {
  readonly end: number;
  readonly markup?: readonly Markup[];
  readonly title?: Span;
}

export type Matcher = (source: Source, at: number) => Match | undefined;

const WHOLE_FENCE = /(?<=^[ \t>]{0,80})([`~:])\1+[ \t]*$/my;
const MAX_DIRECTIVE_LENGTH = 100_000;

/** A file's text, for matchers that look ahead in it. */
export class Source {
  readonly text: string;
  readonly mdx: boolean;
  /** The furthest end of any match, which tells whether the parser was given enough of the text. */
  reach = 0;
  /** By its start, the end of each fence that closes a directive whose opening has been read. */
  readonly directiveEnds = new Map<number, number>();
  readonly #found = new Map<string, { from: number; at: number }>();

  constructor(text: string, mdx: boolean) {
    this.text = text;
    this.mdx = mdx;
  }

  /** Takes a sticky pattern. */
  match(pattern: RegExp, at: number): RegExpExecArray | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text) ?? undefined;
  }

  /** Where a sticky pattern's match ends. */
  endOf(pattern: RegExp, at: number): number | undefined {
    return this.match(pattern, at) && pattern.lastIndex;
  }

  /** The next line that holds nothing but a fence at least as long as `fence`. */
  closingFence(fence: string, from: number): Span | undefined {
    for (let end = this.after(fence, from); end && end < from + MAX_DIRECTIVE_LENGTH; end = this.after(fence, end)) {
      const start = end - fence.length;
      const lineEnd = this.endOf(WHOLE_FENCE, start);
      if (lineEnd) return { start, end: lineEnd };
    }
    return undefined;
  }

  /** The offset just after the next `closer`. It remembers, so that many openers with no closer cost one search. */
  after(closer: string, from: number): number | undefined {
    let last = this.#found.get(closer);
    if (!last || from < last.from || (last.at >= 0 && from > last.at)) {
      last = { from, at: this.text.indexOf(closer, from) };
      this.#found.set(closer, last);
    }
    return last.at < 0 ? undefined : last.at + closer.length;
  }
}
