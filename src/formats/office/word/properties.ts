import { childElements, type XmlElement } from '../../kit/xml.ts';
import { attribute, prefixOf, withAttributes } from '../markup.ts';
import type { PartEditor } from '../part-editor.ts';

const names = (list: string): string[] => list.split(' ');

/** Word refuses a file whose properties are out of order. These are the sequences of ECMA-376, as far as we add to them. */
const ORDERS = {
  rPr: names(
    'ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint ' +
      'noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight u effect bdr shd fitText ' +
      'vertAlign rtl cs em lang',
  ),
  pPr: names(
    'pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd tabs ' +
      'suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi',
  ),
  tblPr: names('tblStyle tblpPr tblOverlap bidiVisual'),
  sectPr: names(
    'headerReference footerReference footnotePr endnotePr type pgSz pgMar paperSrc pgBorders lnNumType pgNumType ' +
      'cols formProt vAlign noEndnote titlePg textDirection bidi',
  ),
} as const;

/** The properties of a run, a paragraph, a table or a section, open to change. */
export class Properties {
  changed = false;
  readonly #kind: keyof typeof ORDERS;
  readonly #prefix: string;
  readonly #startTag: string;
  readonly #items: { name: string; xml: string; value?: string }[];

  /** `element` is undefined where `owner` has no properties yet. */
  constructor(kind: keyof typeof ORDERS, owner: XmlElement, element: XmlElement | undefined, editor: PartEditor) {
    this.#kind = kind;
    this.#prefix = prefixOf(owner);
    this.#startTag = element ? editor.startTag(element).replace(/\/>$/, '>') : `<${this.#prefix}${kind}>`;
    this.#items = (element ? childElements(element) : []).map((item) => ({
      name: prefixOf(item) === this.#prefix ? item.localName : item.name,
      xml: editor.xml(item),
      value: attribute(item, 'val'),
    }));
  }

  get xml(): string {
    if (this.#items.length === 0 && this.#kind !== 'tblPr' && this.#kind !== 'sectPr') return '';
    return `${this.#startTag}${this.#items.map(({ xml }) => xml).join('')}</${this.#prefix}${this.#kind}>`;
  }

  set(name: string, attributes: Readonly<Record<string, string | undefined>> = {}): void {
    this.toggle(name, false);
    const order = ORDERS[this.#kind];
    const earlier = order.slice(0, order.indexOf(name));
    const prefixed = Object.entries(attributes).map(([key, value]) => [this.#prefix + key, value]);
    const xml = withAttributes(`<${this.#prefix}${name}/>`, Object.fromEntries(prefixed));
    const at = this.#items.findLastIndex((item) => earlier.includes(item.name)) + 1;
    this.#items.splice(at, 0, { name, xml, value: attributes.val });
    this.changed = true;
  }

  toggle(name: string, on: boolean): void {
    const at = this.#items.findIndex((item) => item.name === name);
    if (on) this.set(name);
    else if (at >= 0) {
      this.#items.splice(at, 1);
      this.changed = true;
    }
  }

  /** Gives one property the value of another, if that is set. */
  copy(from: string, to: string): void {
    const item = this.#items.find(({ name }) => name === from);
    if (item) this.set(to, { val: item.value });
  }
}
