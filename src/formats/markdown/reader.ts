import { decodeHTMLStrict } from 'entities/decode';
import { Flow } from '../html/flow.ts';
import { htmlWriter } from '../html/text.ts';
import type { CodePiece } from '../kit/markup/pieces.ts';
import type { Skeleton, Writer } from '../kit/markup/skeleton.ts';
import type { Markup } from './dialects/source.ts';
import { addParameter, addRawHtml } from './embedded.ts';
import { MAX_MARKDOWN_DEPTH, refuseDepth } from './limits.ts';
import { child, descendants, isLinePrefix, type Node, withoutPrefixes } from './tree.ts';
import type { Place, Syntax } from './write/escape.ts';
import { markdownWriter } from './write/writer.ts';

const PLACES: Readonly<Record<string, Place>> = {
  paragraph: 'paragraph',
  setextHeadingText: 'paragraph',
  atxHeadingText: 'heading',
  tableContent: 'cell',
  dialectTitle: 'title',
};

const EMPHASIS: Readonly<Record<string, CodePiece['emphasis']>> = {
  emphasis: 'em',
  strong: 'strong',
  strikethrough: 'del',
};

const isLineEnd = ({ type }: Node): boolean => /^(?:lineEnding|lineSuffix|hardBreak)/.test(type);
const isAttachment = (node: Node | undefined): boolean => node?.match?.markup?.[0]?.kind === 'attachment';

/** Walks micromark's tokens, and hands their prose to the skeleton. */
export class Reader {
  readonly headings: Node[] = [];
  readonly #skeleton: Skeleton;
  readonly #syntax: Syntax;
  #flow: Flow;
  #place: Place = 'paragraph';
  #depth = 0;

  constructor(skeleton: Skeleton, syntax: Syntax) {
    this.#skeleton = skeleton;
    this.#syntax = syntax;
    this.#flow = this.#newFlow(markdownWriter(syntax, 'paragraph'));
  }

  readBlocks(nodes: readonly Node[]): void {
    for (const node of nodes) this.#nested(node, () => this.#readBlock(node));
  }

  #newFlow(writer: Writer): Flow {
    return new Flow(this.#skeleton, writer, { inMarkdown: true });
  }

  #nested(node: Node, read: () => void): void {
    if (++this.#depth > MAX_MARKDOWN_DEPTH) refuseDepth(this.#skeleton, node.start);
    read();
    this.#depth--;
  }

  #readBlock(node: Node): void {
    const flow = this.#flow;
    if (node.type.endsWith('Heading')) flow.headingLevel = levelOf(this.#skeleton.slice(node));
    const place = PLACES[node.type];
    if (place) {
      if (node.type.endsWith('HeadingText')) this.headings.push(node);
      // A tag that a sentence mentions, and never closes, must not take the rest of the page with it.
      const { depth } = flow;
      this.#place = place;
      flow.writer = markdownWriter(this.#syntax, place, place === 'title' ? this.#enclosureOf(node) : '');
      this.#readInline(node.children);
      flow.closeTo(depth);
    } else if (node.type === 'htmlFlow') {
      flow.writer = htmlWriter(this.#skeleton.source, { also: '`' });
      addRawHtml(flow, withoutPrefixes(this.#skeleton.source, node), node.start);
    } else if (node.type === 'definitionTitleString') {
      this.#place = 'paragraph';
      this.#readAside(node, 'title');
    } else {
      for (const markup of node.match?.markup ?? []) this.#addMarkup(markup);
      this.readBlocks(node.children);
    }
    flow.flush();
    if (node.type.endsWith('Heading')) flow.headingLevel = undefined;
  }

  #readInline(nodes: readonly Node[]): void {
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as Node;
      let { end } = node;
      const extendOver = (belongs: (next: Node) => boolean): void => {
        for (let next = nodes[index + 1]; next && belongs(next); next = nodes[++index + 1]) ({ end } = next);
      };
      if (isLineEnd(node)) {
        extendOver((next) => isLineEnd(next) || isLinePrefix(next));
        this.#flow.add({ kind: node.type.startsWith('hardBreak') ? 'break' : 'wrap', start: node.start, end });
        continue;
      }
      if (/^(?:link|image|codeText|dialect)$/.test(node.type) && !node.match?.markup?.[0]?.tag)
        extendOver(isAttachment);
      this.#nested(node, () => this.#readSpan(node, end));
    }
  }

  /** `end` takes in what is attached to the node. */
  #readSpan(node: Node, end: number): void {
    const { type, start } = node;
    const flow = this.#flow;
    const written = this.#skeleton.slice(node);
    const emphasis = EMPHASIS[type];
    const [markup] = node.match?.markup ?? [];
    if (type === 'data') flow.add({ kind: 'text', start, end, value: written });
    else if (type === 'characterEscape') flow.add({ kind: 'text', start, end, value: written.slice(1) });
    else if (type === 'characterReference') {
      const value = decodeHTMLStrict(written);
      flow.add(/[\r\n]/.test(value) ? { kind: 'break', start, end } : { kind: 'text', start, end, value });
    } else if (emphasis) {
      const [opening, text, closing] = node.children as [Node, Node, Node];
      flow.add({ kind: 'open', name: type, emphasis, start, end: opening.end });
      this.#readInline(text.children);
      flow.add({ kind: 'close', name: type, emphasis, start: closing.start, end });
    } else if (type === 'link' || type === 'image') this.#readLink(node, end);
    else if (type === 'htmlText' && /^<[!?]/.test(written)) flow.add({ kind: 'mark', start, end });
    else if (type === 'htmlText') addRawHtml(flow, withoutPrefixes(this.#skeleton.source, node), start);
    else if (markup) this.#addMarkup({ ...markup, end });
    else if (type === 'taskListCheck') flow.flush();
    else flow.add({ kind: 'word', name: type, start, end });
  }

  #readLink(node: Node, end: number): void {
    const skeleton = this.#skeleton;
    const label = child(node, 'label') as Node;
    const text = child(label, 'labelText');
    const title = child(child(child(node, 'resource'), 'resourceTitle'), 'resourceTitleString');
    if (title) this.#readAside(title, 'title');

    // In [text] and [text][] the words are also the reference's label, which a translation must then spell out.
    const isOwnLabel = !child(node, 'resource') && !child(child(node, 'reference'), 'referenceString');
    const reference = text && isOwnLabel && `[${withoutPrefixes(skeleton.source, text).replace(/\s+/g, ' ')}]`;
    const isPlain = text && descendants(text, ({ type }) => type === 'htmlText' || type === 'dialect').length === 0;
    const hasLetters =
      text && descendants(text, ({ type }) => type === 'data').some((data) => /\p{L}/u.test(skeleton.slice(data)));
    if (node.type === 'link' && text && (!reference || (isPlain && hasLetters))) {
      const rewritten = reference ? `]${reference}${skeleton.slice({ start: node.end, end })}` : undefined;
      this.#flow.add({ kind: 'open', name: '[', start: node.start, end: text.start });
      this.#readInline(text.children);
      this.#flow.add({ kind: 'close', name: '[', start: text.end, end, rewritten });
      return;
    }
    if (text) this.#readAside(text, 'alt');
    if (reference) skeleton.addFinish(node, (link) => link.slice(0, link.length - (node.end - label.end)) + reference);
    this.#flow.add({ kind: 'word', start: node.start, end });
  }

  /** Prose that is no part of the sentence round it. */
  #readAside(node: Node, kind: 'alt' | 'title'): void {
    const outer = this.#flow;
    if (!outer.inProse) return;
    this.#flow = this.#newFlow(
      markdownWriter(this.#syntax, this.#place, kind === 'title' ? this.#enclosureOf(node) : ''),
    );
    this.#readInline(node.children);
    this.#flow.flush();
    this.#flow = outer;
  }

  /** The quotes or brackets that a title stands in, which it may not hold bare. */
  #enclosureOf({ start }: Node): string {
    const opener = this.#skeleton.source.charAt(start - 1);
    return opener === '(' ? '()' : opener.replace(/[^"']/, '');
  }

  #addMarkup({ kind, tag, name, start, end, parameters = [] }: Markup): void {
    if (this.#flow.inProse) for (const parameter of parameters) addParameter(this.#skeleton, parameter);
    if (tag) this.#flow.addTag(tag);
    else if (kind !== 'tag') this.#flow.add({ kind: kind === 'attachment' ? 'mark' : kind, name, start, end });
  }
}

/** A heading has as many `#` as its level, or is underlined: with `=` on the first level. */
function levelOf(heading: string): number {
  return /^#{1,6}(?!\S)/.exec(heading)?.[0].length ?? (heading.trimEnd().endsWith('=') ? 1 : 2);
}
