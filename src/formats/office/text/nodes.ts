import type { Atom } from '../../../core/segment.ts';

/** The formatting of a run, as far as translation cares. */
export interface Style {
  /** Equal for runs that look the same. */
  readonly key: string;
  /** Equal for runs that look the same but for their font. */
  readonly keyWithoutFont: string;
  /** Whether it can be seen on a space, as an underline can. */
  readonly showsOnSpaces: boolean;
  /** It must not spread to words that a translation adds, as a link must not. */
  readonly confined: boolean;
}

export interface Text<S extends Style> {
  readonly kind: 'text';
  readonly text: string;
  readonly style: S;
}

/** Markup that comes back as it is: a tab, a picture, a bookmark. */
export interface Fixed {
  readonly kind: Atom['kind'];
  readonly xml: string;
  /** The text that it shows. */
  readonly label?: string;
  /** Those with the same name here keep their order, as the two ends of a bookmark must. */
  readonly range?: string;
}

/** Markup round text, such as a link. */
export interface Group<S extends Style> {
  readonly kind: 'group';
  readonly open: string;
  readonly close: string;
  readonly children: readonly Node<S>[];
  /** Its text repeats one that stands elsewhere, so it is translated alone and comes out the same. */
  readonly apart?: boolean;
  /** The name of the stored value that it shows. */
  readonly binding?: string;
}

/** A piece of a paragraph, in Word, in a drawing or in a cell. */
export type Node<S extends Style> = Text<S> | Fixed | Group<S>;

export function textOf(nodes: readonly Node<Style>[]): string {
  let text = '';
  for (const node of nodes) {
    if (node.kind === 'text') text += node.text;
    else text += node.kind === 'group' ? textOf(node.children) : (node.label ?? '');
  }
  return text;
}

export function xmlOf<S extends Style>(nodes: readonly Node<S>[], runOf: (text: Text<S>) => string): string {
  const pieces = nodes.map((node) => {
    if (node.kind === 'text') return runOf(node);
    return node.kind === 'group' ? node.open + xmlOf(node.children, runOf) + node.close : node.xml;
  });
  return pieces.join('');
}

/** Adds a node, joining text to the text before it where they look the same. */
export function append<S extends Style>(nodes: Node<S>[], node: Node<S>): void {
  const last = nodes.at(-1);
  if (node.kind === 'text' && last?.kind === 'text' && last.style.key === node.style.key) {
    nodes[nodes.length - 1] = { ...last, text: last.text + node.text };
  } else if (node.kind !== 'text' || node.text) nodes.push(node);
}

/** In these fonts a letter draws a picture. */
export function isSymbolFont(name: string | undefined): boolean {
  return /^(Symbol|Wingdings( \d)?|Webdings|Marlett|(ITC )?Zapf ?Dingbats|MT Extra)$/i.test(name ?? '');
}
