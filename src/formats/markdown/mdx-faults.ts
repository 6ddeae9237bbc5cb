import type { ReadContext } from '../format.ts';
import type { Tag } from '../html/tag.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import type { Node } from './tree.ts';

interface Fault {
  readonly start: number;
  readonly cause: string;
}

/** A tag or an expression that is left in the text is one whose end was not found. */
const UNFINISHED = /\{|<[\p{L}/]/u;

/**
 * Looks for the first fault that could make code pass for prose, or prose for code. It is no error, since many `.mdx`
 * files are written for other compilers than MDX's own.
 */
export class MdxCheck {
  readonly #skeleton: Skeleton;
  readonly #open: Tag[] = [];
  #fault: Fault | undefined;

  constructor(skeleton: Skeleton) {
    this.#skeleton = skeleton;
  }

  see(nodes: readonly Node[]): void {
    for (const node of readable(nodes)) {
      if (this.#fault) return;
      this.#fault = this.#faultAt(node);
    }
  }

  /** Once it has seen the whole file. */
  warn(context: ReadContext): void {
    const fault = this.#fault ?? (this.#open[0] && unclosed(this.#open[0]));
    if (!fault) return;
    const message = `this is not valid MDX: ${fault.cause}. Mend it, or check the translation from there on.`;
    context.warn(message, `line ${this.#skeleton.lineAt(fault.start)}`, { code: 'syntax-error' });
  }

  #faultAt(node: Node): Fault | undefined {
    const open = this.#open;
    const found = node.type === 'data' && UNFINISHED.exec(this.#skeleton.slice(node));
    if (found) {
      const cause = found[0] === '{' ? 'a { is never closed' : 'a < begins no complete tag';
      return { start: node.start + found.index, cause: `${cause}, so what follows it is translated as text` };
    }
    for (const { tag } of node.match?.markup ?? []) {
      if (tag?.kind === 'start') open.push(tag);
      if (tag?.kind !== 'end') continue;
      if (!open.findLast(({ name }) => name === tag.name))
        return { start: tag.start, cause: `</${tag.name}> closes nothing` };
      const last = open.pop() as Tag;
      if (last.name !== tag.name) return unclosed(last);
    }
    return undefined;
  }
}

function unclosed({ start, name }: Tag): Fault {
  return { start, cause: `<${name}> is never closed` };
}

/** Each node in source order, but for those of places where `{` and `<` are plain characters. */
function* readable(nodes: readonly Node[]): Generator<Node> {
  for (const node of nodes) {
    if (/^(?:code|resource|definition$|reference$)/.test(node.type)) continue;
    yield node;
    yield* readable(node.children);
  }
}
