import { childElements, escapeXmlText, MAX_XML_DEPTH, textContent, type XmlElement } from '../../kit/xml.ts';
import { attribute, child, descendants, isTrue } from '../markup.ts';
import type { PartEditor } from '../part-editor.ts';
import type { Fixed, Group, Node } from '../text/nodes.ts';
import { controlOf } from './controls.ts';
import { asEntry, type Field, fieldName, fieldNode, foldFields, type Piece } from './fields.ts';
import { NO_BREAK_HYPHEN, type RunStyle, type RunStyles } from './runs.ts';

const CONTAINERS = /^(hyperlink|ins|moveTo|smartTag|customXml|dir|bdo|AlternateContent)$/;
/** These hold a second copy of some text. */
const COPIES = /^(moveFrom|Choice|Fallback)$/;
/** These were true only of the source's words. */
const DROPPED = /^(rPr|proofErr|lastRenderedPageBreak|softHyphen)$/;
const BREAKS: Readonly<Record<string, string>> = { tab: '\t', ptab: '\t', br: ' ', cr: ' ' };
const VISIBLE = /^(oMath|oMathPara|sym|object|pgNum|(day|month|year)(Short|Long))$/;
const GRAPHIC = /^(drawing|pict|AlternateContent)$/;
const LISTINGS = /^(TOC|INDEX)$/;

/** Reads the paragraphs of one part in order, since a field may run over many of them. */
export class ParagraphReader {
  readonly #editor: PartEditor;
  readonly #styles: RunStyles;
  readonly #translate: (text: string) => string;
  readonly #openFields: Field[] = [];
  #isEntry = false;

  constructor(editor: PartEditor, styles: RunStyles, translate: (text: string) => string) {
    this.#editor = editor;
    this.#styles = styles;
    this.#translate = translate;
  }

  /** Everything in the paragraph but its properties. */
  read(paragraph: XmlElement): Node<RunStyle>[] {
    this.#isEntry = false;
    const nodes = this.#nodes(childElements(paragraph).filter(({ localName }) => localName !== 'pPr'));
    return this.#isEntry ? asEntry(nodes) : nodes;
  }

  #nodes(elements: readonly XmlElement[]): Node<RunStyle>[] {
    return foldFields(
      elements.flatMap((element) => this.#pieces(element)),
      this.#translate,
    );
  }

  #pieces(element: XmlElement): Piece | Piece[] {
    const { localName } = element;
    if (localName === 'r') return this.#run(element);
    if (localName === 'fldSimple') return fieldNode(attribute(element, 'instr') ?? '', this.#group(element));
    if (localName === 'sdt') return this.#control(element);
    if (CONTAINERS.test(localName)) return this.#group(element);
    if (COPIES.test(localName)) return { ...this.#group(element), apart: true };
    if (DROPPED.test(localName)) return [];
    const [, range] = /^(.+)(?:Start|End)$/.exec(localName) ?? [];
    const xml = this.#editor.xml(element);
    return { kind: VISIBLE.test(localName) ? 'word' : 'mark', xml, range: range && range + attribute(element, 'id') };
  }

  /** `holder` is the element, or the child of it that has the content. */
  #group(element: XmlElement, holder = element): Group<RunStyle> {
    const inner = childElements(holder);
    const properties = inner[0] && /Pr$|^fldData$/.test(inner[0].localName) ? inner.shift() : undefined;
    const open = this.#editor.slice(element.start, properties?.end ?? holder.innerStart);
    return {
      kind: 'group',
      open,
      children: this.#nodes(inner),
      close: this.#editor.slice(holder.innerEnd, element.end),
    };
  }

  #control(element: XmlElement): Node<RunStyle> {
    const content = child(element, 'sdtContent');
    const { isComputed, isCopy, binding } = controlOf(child(element, 'sdtPr'));
    if (isComputed || !content) return { kind: 'word', xml: this.#editor.xml(element) };
    return { ...this.#group(element, content), apart: isCopy, binding };
  }

  #run(run: XmlElement): Piece[] {
    const style = this.#styles.of(run);
    const items = childElements(run).filter(({ localName }) => !DROPPED.test(localName));
    // The text after such a reference is the note's mark, and must stay in its run.
    if (items.some((item) => isTrue(attribute(item, 'customMarkFollows')))) {
      return [{ kind: 'mark', xml: this.#editor.xml(run) }];
    }
    return items.flatMap((item) => this.#runItem(item, style));
  }

  #runItem(item: XmlElement, style: RunStyle): Piece | Piece[] {
    const { localName } = item;
    if (localName === 't' && !style.isSymbol) {
      this.#isEntry ||= LISTINGS.test(fieldName(this.#openFields[0]?.instruction ?? ''));
      return { kind: 'text', text: wordsOf(item), style };
    }
    if (localName === 'noBreakHyphen') return { kind: 'text', text: NO_BREAK_HYPHEN, style };
    // A phonetic guide spells the source's words, so only those go on.
    if (localName === 'ruby') return this.#nodes(childElements(child(item, 'rubyBase') ?? item));
    const xml = style.wrap(this.#editor.xml(item));
    if (localName === 'fldChar' || localName === 'instrText') return this.#fieldPiece(item, xml, style);
    if (BREAKS[localName]) return { kind: 'break', xml, label: BREAKS[localName] };
    const isWord = GRAPHIC.test(localName) ? !floats(item) : localName === 't' || VISIBLE.test(localName);
    return { kind: isWord ? 'word' : 'mark', xml };
  }

  #fieldPiece(item: XmlElement, xml: string, style: RunStyle): Piece {
    const role = attribute(item, 'fldCharType') ?? 'instruction';
    if (role === 'begin' && this.#openFields.push({ instruction: '' }) > MAX_XML_DEPTH) {
      this.#editor.refuse(
        `its fields nest deeper than ${MAX_XML_DEPTH} levels. Let Word repair it, and save it again.`,
        { code: 'nested-too-deep' },
      );
    }
    const field = role === 'end' ? this.#openFields.pop() : this.#openFields.at(-1);
    const mark: Fixed = { kind: 'mark', xml, range: 'field' };
    if (!field) return mark;
    if (role !== 'instruction') return { ...mark, field, role };
    field.instruction += textContent(item);
    const respell = (text: string): string => {
      const respelled = `<${item.name} xml:space="preserve">${escapeXmlText(text)}</${item.name}>`;
      // The paragraph round it may not be written anew.
      this.#editor.replace(item, respelled);
      return style.wrap(respelled);
    };
    return { ...mark, field, role, respell };
  }
}

/** Indentation from an XML formatter is no part of the text, unless it is marked to be kept. */
function wordsOf(element: XmlElement): string {
  const text = textContent(element);
  let scope: XmlElement | undefined = element;
  while (scope && !scope.attributes['xml:space']) scope = scope.parent;
  return scope?.attributes['xml:space'] === 'preserve' ? text : text.replace(/^\s*\n\s*|(?<!\s)\s*\n\s*$/g, '');
}

function floats(graphic: XmlElement): boolean {
  const shapes = childElements(graphic);
  const isPositioned = shapes.some(({ attributes }) => attributes.style?.includes('position:absolute'));
  return isPositioned || descendants(graphic, 'anchor').length > 0;
}
