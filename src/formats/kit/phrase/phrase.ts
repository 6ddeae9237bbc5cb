import { type Code, type Content, compact, type Inline, isCode, type Syntaxes } from '../../../core/segment.ts';
import { findPlaceholders } from '../placeholders.ts';
import { peel, simplify } from './simplify.ts';
import { type Fixed, type Node, type Span, treeOf } from './tree.ts';

/**
 * A segment as the memory and the providers know it: placeholders are codes, codes are few and numbered from one,
 * and the edges are bare. So `Hello {first}` and ` <b>Hello %s</b>` are one phrase.
 */
export class Phrase {
  readonly content: Content;
  readonly #before: Content;
  readonly #after: Content;
  /** By code id, less one. */
  readonly #coded: (Fixed | Span)[] = [];

  constructor(source: Content, syntaxes?: Syntaxes) {
    const [only] = source;
    if (
      source.length === 1 &&
      typeof only === 'string' &&
      only === only.trim() &&
      !findPlaceholders(only, syntaxes).length
    ) {
      this.content = source;
      this.#before = this.#after = NOTHING;
      return;
    }
    const { before, nodes, after } = peel(simplify(treeOf(compact(source), syntaxes)));
    this.content = compact(this.#number(nodes));
    this.#before = before;
    this.#after = after;
  }

  /** What a code of `content` stands for in the segment. */
  original({ kind, id }: Code): Content {
    const node = this.#coded[id - 1];
    if (node?.kind !== 'span') return node?.original ?? NOTHING;
    return kind === 'close' ? node.close : node.open;
  }

  /** The text behind the codes that were placeholders, by id. */
  labels(): Record<number, string> {
    const labelled = this.content
      .filter(isCode)
      .filter(({ kind }) => kind !== 'close')
      .map((code) => [
        code.id,
        this.original(code)
          .filter((inline) => typeof inline === 'string')
          .join(''),
      ]);
    return Object.fromEntries(labelled.filter(([, label]) => label));
  }

  /** Turns a translation of `content` into one of the segment. */
  restore(answer: Content): Content {
    if (this.#coded.length + this.#before.length + this.#after.length === 0) return answer;
    const inlines = [...answer];
    for (const [at, inline] of answer.entries()) {
      if (isCode(inline) && this.#coded[inline.id - 1]?.kind === 'space') takeSpaceBeside(inlines, at);
    }
    const restored = inlines.flatMap((inline) => (isCode(inline) ? this.original(inline) : inline));
    return compact([...this.#before, ...restored, ...this.#after]);
  }

  /** Every level adds to the one list, since a copy at each would cost the square of the depth. */
  #number(nodes: readonly Node[], inlines: Inline[] = []): Inline[] {
    for (const node of nodes) {
      if (typeof node === 'string') {
        inlines.push(node);
        continue;
      }
      const id = this.#coded.push(node);
      if (node.kind === 'span') {
        inlines.push({ kind: 'open', id });
        this.#number(node.children, inlines).push({ kind: 'close', id });
      } else if (node.kind === 'space') inlines.push(' ', { kind: 'mark', id });
      else inlines.push({ kind: node.kind, id });
    }
    return inlines;
  }
}

const NOTHING: Content = [];

/** Formatted white space travels as a plain space and a mark, and brings its own space back. */
function takeSpaceBeside(inlines: Inline[], at: number): void {
  const [before, after] = [inlines[at - 1], inlines[at + 1]];
  if (typeof before === 'string' && before.endsWith(' ')) inlines[at - 1] = before.slice(0, -1);
  else if (typeof after === 'string' && after.startsWith(' ')) inlines[at + 1] = after.slice(1);
}
