import { Flow } from '../html/flow.ts';
import { cutAtLoneTags, separateControls } from '../html/sentences.ts';
import { htmlWriter, readCharacters as readHtmlCharacters } from '../html/text.ts';
import { tokenizeHtml } from '../html/tokenize.ts';
import { type Boundary, type Piece, paired, runsOf, trimmed } from '../kit/markup/pieces.ts';
import type { Skeleton, Writer } from '../kit/markup/skeleton.ts';
import { textContent } from '../kit/xml.ts';
import type { AnnotatedFile } from './annotated-file.ts';
import { cdataWriter, closeCdataSafely, readCharacters, valueSpan, xmlWriter } from './characters.ts';
import { dropCapOf } from './drop-cap.ts';
import type { Annotations } from './its/annotations.ts';
import { type DomAttribute, type DomElement, type DomLeaf, isElement, NODE } from './its/dom.ts';
import type { Vocabulary } from './vocabulary.ts';

const BOUNDARY: Boundary = { kind: 'boundary', start: 0, end: 0 };
// ITS does not say what part an element plays in its sentence, and the names are much the same in all vocabularies.
const LINE_BREAK = /^(?:br|lb|sbr|linebreak)$/;
const UNSEEN = /^(?:a|anchor|co|span|wbr)$/;
const PICTURE = /image|media|equation|svg/;
const HTML_TAG = /<\/[a-z]\w*>|<br\s*\/?>/i;

type Pieces = (Piece | Boundary)[];

/** Finds the sentences of an XML document by its annotations, and adds them to its skeleton. */
export class ProseReader {
  readonly #skeleton: Skeleton;
  readonly #annotations: Annotations;
  readonly #vocabulary: Vocabulary;
  readonly #writer: Writer;

  constructor(skeleton: Skeleton, { annotations }: AnnotatedFile, vocabulary: Vocabulary) {
    this.#skeleton = skeleton;
    this.#annotations = annotations;
    this.#vocabulary = vocabulary;
    this.#writer = xmlWriter(skeleton.source);
  }

  /** Reads an element that is no part of a sentence round it, and any `following` that carry its sentence on. */
  readBlock(element: DomElement, following: readonly [joint: Piece, next: DomElement][] = []): void {
    const pieces: Pieces = [];
    this.#gather(element, pieces);
    for (const [joint, next] of following) {
      pieces.push(joint);
      this.#gather(next, pieces);
    }
    if (!pieces.some((piece) => piece.kind === 'text' && /\p{L}/u.test(piece.value))) return;
    const key = this.#annotations.own(element).id;
    const note = this.#annotations.inherited(element, 'note')?.trim();
    const bilingual = this.#vocabulary.afterSource?.(this.#writer, element);
    const runs = runsOf(cutAtLoneTags(runsOf(pieces).flatMap((run) => [...separateControls(paired(run)), BOUNDARY])));
    for (const run of runs.map(unwrapped)) {
      const dropCap = dropCapOf(run);
      const write = bilingual ?? dropCap?.closing(this.#writer) ?? this.#writer;
      this.#skeleton.addProse(dropCap?.pieces ?? run, write, undefined, { key, note });
    }
  }

  /** Adds an element's content to the pieces of its sentence. */
  #gather(element: DomElement, pieces: Pieces): void {
    for (const attribute of element.attributes) this.#readAttribute(attribute);
    const children = element.childNodes.filter((node) => node.nodeType !== NODE.text || node.xml.text.trim());
    const texts = children.filter((node) => node.nodeType === NODE.text);
    const isProse =
      this.#annotations.translates(element) && !this.#holdsData(element, children.length === texts.length);
    const [only] = children;
    if (isProse && only?.xml.kind === 'cdata' && children.length === 1) {
      this.#readCdata(only as DomLeaf);
      pieces.push(BOUNDARY);
    } else if (isProse) this.#gatherChildren(element, texts.length > 0, pieces);
    else for (const child of children) if (isElement(child)) this.readBlock(child);
  }

  #holdsData({ xml }: DomElement, isLeaf: boolean): boolean {
    return isLeaf && (this.#vocabulary.isData?.(textContent(xml).trim()) ?? false);
  }

  #gatherChildren(element: DomElement, hasText: boolean, pieces: Pieces): void {
    const preservesSpace = this.#annotations.inherited(element, 'preservesSpace');
    const rules = { preservesSpace, htmlEntities: this.#vocabulary.htmlEntities };
    const nodes = element.childNodes;
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at] as DomElement | DomLeaf;
      const { start, end, kind } = node.xml;
      if (isElement(node)) {
        // ITS would cut the sentence at an element that no rule names. One that stands among words is rather inline.
        const withinText = this.#annotations.own(node).withinText ?? (hasText ? 'yes' : 'no');
        if (withinText !== 'no') this.#gatherInline(node, withinText === 'nested', pieces);
        else {
          const following = this.#continuations(node);
          this.readBlock(node, following);
          pieces.push(BOUNDARY);
          at = following.at(-1)?.[1].index ?? at;
        }
      } else if (kind !== 'text') pieces.push({ kind: kind === 'cdata' ? 'word' : 'mark', start, end });
      else for (const piece of readCharacters(this.#skeleton.source, node.xml, rules)) pieces.push(piece);
    }
  }

  #gatherInline(element: DomElement, isNested: boolean, pieces: Pieces): void {
    const { localName: name, start, innerStart, innerEnd, end } = element.xml;
    if (!isNested && innerStart < innerEnd && this.#annotations.translates(element)) {
      pieces.push({ kind: 'open', name, isTag: true, start, end: innerStart });
      const before = pieces.length;
      this.#gather(element, pieces);
      if (pieces.length > before) pieces.push({ kind: 'close', name, isTag: true, start: innerEnd, end });
      else pieces[before - 1] = { kind: 'word', isTag: true, start, end };
      return;
    }
    this.readBlock(element);
    const isUnseen = isNested ? !PICTURE.test(name) : innerStart === innerEnd && UNSEEN.test(name);
    pieces.push({ kind: LINE_BREAK.test(name) ? 'break' : isUnseen ? 'mark' : 'word', isTag: true, start, end });
  }

  #continuations(first: DomElement): [joint: Piece, next: DomElement][] {
    const following: [Piece, DomElement][] = [];
    const siblings = first.parentNode.childNodes;
    for (let at = first.index + 1, last = first; this.#vocabulary.joint && at < siblings.length; at++) {
      const next = siblings[at] as DomElement | DomLeaf;
      if (next.nodeType === NODE.text && !next.xml.text.trim()) continue;
      if (!isElement(next) || ![last, next].every((each) => this.#annotations.translates(each))) break;
      const joint = this.#vocabulary.joint(last, next);
      if (!joint) break;
      following.push([joint, next]);
      last = next;
    }
    return following;
  }

  #readAttribute(attribute: DomAttribute): void {
    const { translate, note, id: key } = this.#annotations.own(attribute);
    if (!translate || this.#vocabulary.isData?.(attribute.value)) return;
    const { source } = this.#skeleton;
    const span = valueSpan(source, attribute);
    const pieces = readCharacters(source, span, { htmlEntities: this.#vocabulary.htmlEntities });
    const write = xmlWriter(source, source[span.end]);
    this.#skeleton.addProse(pieces, this.#vocabulary.afterSource?.(write, attribute) ?? write, attribute.name, {
      key,
      note,
    });
  }

  /** Feeds and exports keep HTML in CDATA sections. */
  #readCdata({ xml, parentNode }: DomLeaf): void {
    const skeleton = this.#skeleton;
    const span = { start: xml.start + '<![CDATA['.length, end: xml.end - ']]>'.length };
    if (HTML_TAG.test(xml.text)) {
      const flow = new Flow(skeleton, htmlWriter(skeleton.source));
      tokenizeHtml(skeleton.slice(span), span.start, {
        tag: (tag) => flow.addTag(tag),
        text(text) {
          for (const piece of readHtmlCharacters(skeleton.source, text)) flow.add(piece);
        },
        other: (other) => flow.add({ kind: 'mark', ...other }),
      });
      flow.flush();
    } else {
      const preservesSpace = this.#annotations.inherited(parentNode, 'preservesSpace');
      skeleton.addProse(readCharacters(skeleton.source, span, { inCdata: true, preservesSpace }), cdataWriter);
    }
    skeleton.addFinish(span, closeCdataSafely);
  }
}

/** Tags round the whole of a text need no codes. */
function unwrapped(run: readonly Piece[]): Piece[] {
  const pieces = trimmed(paired(run));
  let depth = 0;
  const firstEnd = pieces.findIndex(({ kind }) => {
    depth += kind === 'open' ? 1 : kind === 'close' ? -1 : 0;
    return depth === 0;
  });
  return firstEnd > 0 && firstEnd === pieces.length - 1 ? unwrapped(pieces.slice(1, -1)) : pieces;
}
