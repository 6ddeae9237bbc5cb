import { childElements, escapeXmlText, type XmlElement } from '../kit/xml.ts';
import type { PartEditor } from '../office/part-editor.ts';
import type { Pass } from '../office/pass.ts';
import { append, type Fixed, type Node, type Style } from '../office/text/nodes.ts';
import { translateNodes } from '../office/text/translate.ts';

/** A `CharacterStyleRange`, or the lack of one. */
interface Range extends Style {
  /** Its start tag and its properties. */
  readonly open: string;
  readonly close: string;
}

/** Markup that no sentence crosses. */
interface Divider {
  readonly kind: 'divider';
  readonly xml: string;
}

type Item = Node<Range> | Divider;

const NO_RANGE: Range = { key: '', keyWithoutFont: '', open: '', close: '', showsOnSpaces: false, confined: false };
/** They stand round text in a sentence. */
const WRAPPER = /^(?:Change|CrossReferenceSource|HiddenText|HyperlinkTextSource|XMLElement)$/;
/** They take a word's place. Anything else in a range, such as a footnote or an index marker, has no width. */
const WORD = /^(?:Group|Oval|Polygon|Rectangle|TextFrame|TextVariableInstance)$/;
const DIVIDER = /^(?:Br|ParagraphStyleRange|Table)$/;
/** Kerning and tracking adjust the source's letters, and would cut words into pieces. */
const LETTER_FIT = /\s(?:KerningValue|KerningMethod|Tracking)="[^"]*"/g;
/** A tab, a forced line break, and the anchor of a marker. */
const SPECIAL = /([\t\u2028\u2029\uFEFF])/;

/** Translates one story, with its tables and footnotes. Editors' notes and deleted text stay. */
export class StoryEditor {
  readonly #editor: PartEditor;
  readonly #pass: Pass;
  #paragraphs = 0;

  constructor(editor: PartEditor, pass: Pass) {
    this.#editor = editor;
    this.#pass = pass;
  }

  /** `ambient` is the range that the element stands in, which its text need not repeat. */
  translate(element: XmlElement, ambient = NO_RANGE): void {
    if (isHidden(element)) return;
    const items = this.#read(element, ambient, ambient, []);
    let changed = false;
    let sentence: Node<Range>[] = [];
    let xml = '';
    for (const item of [...items, { kind: 'divider', xml: '' } as const]) {
      if (item.kind !== 'divider') sentence.push(item);
      else {
        const translated = this.#translateSentence(sentence);
        changed ||= translated !== undefined;
        xml += write(translated ?? sentence, ambient.open) + item.xml;
        sentence = [];
      }
    }
    if (changed) this.#editor.setContent(element, xml);
  }

  #translateSentence(nodes: readonly Node<Range>[]): Node<Range>[] | undefined {
    if (nodes.every(({ kind }) => kind !== 'text' && kind !== 'group')) return undefined;
    return translateNodes(nodes, this.#pass, { id: `${this.#editor.name}, paragraph ${++this.#paragraphs}` });
  }

  #read(parent: XmlElement, range: Range, ambient: Range, items: Item[]): Item[] {
    const [open, close] = range === ambient ? ['', ''] : [range.open, range.close];
    for (const element of childElements(parent)) {
      const { name } = element;
      if (name === 'Properties' && parent.name === 'CharacterStyleRange') continue;
      if (name === 'CharacterStyleRange' && childElements(element).some((inner) => inner.name !== 'Properties')) {
        this.#read(element, this.#rangeOf(element), ambient, items);
      } else if (name === 'Content') readContent(this.#editor.source, element, range, [open, close], items);
      else if (WRAPPER.test(name) && !isHidden(element) && !holdsDivider(element) && element.children.length > 0) {
        const inner = this.#read(element, range, range, []);
        // What describes the wrapper, such as its attributes in an XML structure, comes before its text.
        const first = inner.findIndex(({ kind }) => kind !== 'divider');
        const head = inner.splice(0, first < 0 ? inner.length : first).map((item) => (item as Divider).xml);
        const children = inner.map(
          (item): Node<Range> => (item.kind === 'divider' ? { kind: 'mark', xml: item.xml } : item),
        );
        items.push({
          kind: 'group',
          open: open + this.#editor.startTag(element) + head.join(''),
          close: `</${name}>${close}`,
          children,
        });
      } else {
        this.translate(element, WRAPPER.test(name) ? range : NO_RANGE);
        items.push({ kind: kindOf(element, range), xml: open + this.#editor.xml(element) + close });
      }
    }
    return items;
  }

  #rangeOf(element: XmlElement): Range {
    const properties = childElements(element, 'Properties').map((each) => this.#editor.xml(each));
    const open = this.#editor.startTag(element) + properties.join('');
    const key = open.replace(LETTER_FIT, '').replace(/>\s+</g, '><');
    return {
      key,
      keyWithoutFont: key,
      open,
      close: '</CharacterStyleRange>',
      showsOnSpaces: !open.includes('[No character style]') || /(?:Underline|StrikeThru)="true"/.test(open),
      confined: false,
    };
  }
}

function readContent(
  source: string,
  content: XmlElement,
  style: Range,
  [open, close]: readonly [string, string],
  items: Item[],
): void {
  const fixed = (kind: Fixed['kind'], xml: string): number =>
    items.push({ kind, xml: `${open}<Content>${xml}</Content>${close}` });
  for (const node of content.children) {
    // A processing instruction is a special character: 18 and 19 show a page number and a section's name.
    if (node.kind === 'other')
      fixed(/^1[89]$/.test(node.text.trim()) ? 'word' : 'mark', source.slice(node.start, node.end));
    else if (node.kind !== 'element') {
      for (const [at, text] of node.text.replaceAll('\u00AD', '').split(SPECIAL).entries()) {
        if (at % 2) fixed(text === '\uFEFF' ? 'mark' : 'break', text);
        else append(items as Node<Range>[], { kind: 'text', text, style });
      }
    }
  }
}

function kindOf(element: XmlElement, range: Range): (Divider | Fixed)['kind'] {
  if (DIVIDER.test(element.name) || (WRAPPER.test(element.name) && !isHidden(element) && holdsDivider(element)))
    return 'divider';
  if (/^(?:Properties|XMLAttribute)$/.test(element.name)) return 'divider';
  if (range === NO_RANGE && !/^(?:Change|CharacterStyleRange|Note)$|Destination$/.test(element.name)) return 'divider';
  return WORD.test(element.name) ? 'word' : 'mark';
}

function holdsDivider(element: XmlElement): boolean {
  return childElements(element).some(
    (inner) =>
      DIVIDER.test(inner.name) ||
      ((WRAPPER.test(inner.name) || inner.name === 'CharacterStyleRange') && holdsDivider(inner)),
  );
}

function isHidden({ name, attributes }: XmlElement): boolean {
  return name === 'Note' || name === 'Properties' || attributes.ChangeType === 'DeletedText';
}

/** `enclosing` begins with the range that is open round the nodes, if any is. */
function write(nodes: readonly Node<Range>[], enclosing: string): string {
  const pieces = nodes.map((node) => {
    if (node.kind === 'group') {
      const opensRange = node.open.startsWith('<CharacterStyleRange');
      return node.open + write(node.children, opensRange ? node.open : enclosing) + node.close;
    }
    if (node.kind !== 'text') return node.xml;
    const content = `<Content>${escapeXmlText(node.text.replace(/[\r\n]+/g, ' '))}</Content>`;
    return enclosing.startsWith(node.style.open) ? content : node.style.open + content + node.style.close;
  });
  return pieces.join('');
}
