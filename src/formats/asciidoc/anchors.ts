import type { Translation } from '../format.ts';
import type { Span } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';

/** Its span is that of its title. */
interface Heading extends Span {
  readonly title: string;
  /** The id that the author gave it. */
  readonly id: string | undefined;
  readonly isDocumentTitle: boolean;
  isChanged(translation: Translation): boolean;
}

const LINK_TARGET = /(?<=<<|xref:)[^,>[\]\r\n]{1,300}|(?<=link:#)[^\s[]{1,300}/g;

/** Site generators agree on an id's letters and digits, and differ on the rest. */
const loosely = (id: string): string => id.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** A heading's id is made from its words. Where those change, it gets the old one in writing, so that links land. */
export class Anchors {
  readonly #skeleton: Skeleton;
  readonly #headings: Heading[] = [];
  /** Where the targets of cross-references begin, outside code. */
  readonly #references = new Set<number>();

  constructor(skeleton: Skeleton) {
    this.#skeleton = skeleton;
  }

  add(heading: Heading): void {
    this.#headings.push(heading);
  }

  addReference(offset: number): void {
    this.#references.add(offset);
  }

  keep(which: 'linked' | 'all'): void {
    const { source } = this.#skeleton;
    const links = Array.from(source.matchAll(LINK_TARGET), ({ 0: target, index }) => ({
      target,
      start: index,
      end: index + target.length,
    }));
    const targets = new Set(links.map(({ target }) => target));
    const fragments = new Map(
      links
        .map(({ target }) => target.replace(/^.*#/, ''))
        .filter((id) => !/[\s\p{Lu}]/u.test(id))
        .map((id) => [loosely(id), id]),
    );
    const taken = new Set(this.#headings.map(({ id }) => id));
    const generate = idGenerator(source, taken);
    const byTitle = new Map<string, { heading: Heading; id: string }>();

    for (const heading of this.#headings) {
      if (heading.isDocumentTitle) continue;
      const generated = heading.id ?? generate(heading.title);
      const fragment = fragments.get(loosely(generated));
      const id = heading.id ?? (fragment && !taken.has(fragment) ? fragment : generated);
      taken.add(id);
      if (!byTitle.has(heading.title)) byTitle.set(heading.title, { heading, id });
      // The value of an attribute in a title is not known here, so neither is the title's id.
      const isWanted =
        id === fragment || targets.has(heading.title) || (which === 'all' && !heading.title.includes('{'));
      if (heading.id || !isWanted || !/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(id)) continue;
      this.#skeleton.addFinish(heading, (text) => `${text} [[${id}]]`);
    }

    // `<<First steps>>` finds a heading by its title, so it gets the heading's id once that title has changed.
    for (const { target, start, end } of links) {
      const found = /[ \p{Lu}]/u.test(target) ? byTitle.get(target) : undefined;
      if (!found || !this.#references.has(start)) continue;
      this.#skeleton.addRewrite({
        start,
        end,
        text: (translation) => (found.heading.isChanged(translation) ? found.id : undefined),
      });
    }
  }
}

/** Makes ids as Asciidoctor does. */
function idGenerator(source: string, taken: ReadonlySet<string | undefined>): (title: string) => string {
  const attribute = (name: string): string => new RegExp(`^:${name}:[ \\t]*(\\S*)`, 'm').exec(source)?.[1] ?? '_';
  const [prefix, separator] = [attribute('idprefix'), attribute('idseparator').charAt(0)];
  const counts = new Map<string, number>();
  return (title) => {
    const words = title
      .toLowerCase()
      .replace(/(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|[^\p{L}\p{N}\p{M}_ .-]/gu, '')
      .split(/[ .-]+/);
    const id = prefix + words.filter(Boolean).join(separator);
    const count = (counts.get(id) ?? (taken.has(id) ? 1 : 0)) + 1;
    counts.set(id, count);
    return count > 1 ? `${id}${separator}${count}` : id;
  };
}
