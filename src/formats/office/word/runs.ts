import { cached } from '../../../core/collections.ts';
import { childElements, escapeXmlText, type XmlElement } from '../../kit/xml.ts';
import type { Locale } from '../locale.ts';
import { attribute, child, prefixOf } from '../markup.ts';
import type { PartEditor } from '../part-editor.ts';
import { isSymbolFont, type Node, type Style, xmlOf } from '../text/nodes.ts';
import { setRunLanguage } from './language.ts';
import { Properties } from './properties.ts';

export const NO_BREAK_HYPHEN = '\u2011';

const UNSEEN = new Set(['lang', 'noProof', 'kern', 'rtl', 'cs', 'webHidden', 'snapToGrid']);
/** These apply only to text in a complex script. */
const COMPLEX_TWINS = new Set(['bCs', 'iCs', 'szCs']);
const SEEN_ON_SPACES = new Set(['u', 'strike', 'dstrike', 'highlight', 'shd', 'bdr', 'vanish', 'rStyle']);
/** In twentieths of a point. Converters from PDF nudge single letters by less. */
const VISIBLE_SPACING = 10;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{1e900}-\u{1e95f}]|^\P{L}*$/u;
const STYLES_HELD = 10_000;

export interface RunStyle extends Style {
  readonly prefix: string;
  readonly isSymbol: boolean;
  /** A run in this style, as the source has it, round other content. */
  wrap(xml: string): string;
  /** A run of translated text. */
  write(text: string): string;
}

export function translatedXml(nodes: readonly Node<RunStyle>[]): string {
  return xmlOf(nodes, ({ style, text }) => style.write(text));
}

export function sourceXml(nodes: readonly Node<RunStyle>[]): string {
  return xmlOf(nodes, ({ style, text }) => style.wrap(textXml(style.prefix, text)));
}

function textXml(prefix: string, text: string): string {
  const element = (piece: string): string =>
    piece && `<${prefix}t xml:space="preserve">${escapeXmlText(piece)}</${prefix}t>`;
  return text.split(NO_BREAK_HYPHEN).map(element).join(`<${prefix}noBreakHyphen/>`);
}

/** The styles of a part's runs. A document repeats a few of them many times. */
export class RunStyles {
  readonly #editor: PartEditor;
  readonly #locale: Locale | undefined;
  readonly #known = new Map<string, RunStyle>();

  constructor(editor: PartEditor, locale: Locale | undefined) {
    this.#editor = editor;
    this.#locale = locale;
  }

  of(run: XmlElement): RunStyle {
    const element = child(run, 'rPr');
    const xml = element ? this.#editor.xml(element) : '';
    const declarations = Object.entries(run.attributes).filter(([name]) => name.startsWith('xmlns'));
    const startTag = declarations.length > 0 ? this.#editor.startTag(run) : `<${run.name}>`;
    if (this.#known.size > STYLES_HELD) this.#known.clear();
    return cached(this.#known, startTag + xml, () => this.#describe(run, element, startTag, xml));
  }

  #describe(run: XmlElement, element: XmlElement | undefined, startTag: string, xml: string): RunStyle {
    const items = element ? childElements(element) : [];
    const isComplex = items.some(({ localName }) => localName === 'rtl' || localName === 'cs');
    const keyOf = (properties: readonly XmlElement[]): string =>
      properties
        .map((item) => this.#look(item, isComplex))
        .filter(Boolean)
        .sort()
        .join();
    const prefix = prefixOf(run);
    const endTag = `</${run.name}>`;
    const forward = this.#translated(run, element, false) ?? xml;
    const backward = this.#locale?.rightToLeft ? this.#translated(run, element, true) : undefined;
    return {
      key: keyOf(items),
      keyWithoutFont: keyOf(items.filter(({ localName }) => localName !== 'rFonts')),
      showsOnSpaces: items.some(({ localName }) => SEEN_ON_SPACES.has(localName)),
      confined: items.some(({ localName }) => localName === 'rPrChange' || localName === 'vanish'),
      prefix,
      isSymbol: isSymbolFont(attribute(child(element, 'rFonts'), 'ascii')),
      wrap: (content) => startTag + xml + content + endTag,
      write: (text) => {
        const properties = backward && RIGHT_TO_LEFT.test(text) ? backward : forward;
        return startTag + properties + textXml(prefix, text) + endTag;
      },
    };
  }

  /** What a property does to the look of the text. Empty if nothing. */
  #look(item: XmlElement, isComplex: boolean): string {
    const { localName, attributes, children } = item;
    if (UNSEEN.has(localName) || (COMPLEX_TWINS.has(localName) && !isComplex)) return '';
    if (localName === 'spacing' && Math.abs(Number(attribute(item, 'val'))) < VISIBLE_SPACING) return '';
    if (children.length > 0) return this.#editor.xml(item);
    const values = Object.entries(attributes).map(([name, value]) => `${name}=${value}`);
    if (localName !== 'rFonts') return `${localName}(${values.sort()})`;
    // Word names fonts for the other scripts wherever the keyboard's language changes.
    return values.filter((value) => (isComplex ? /:cs/ : /:ascii/).test(value)).join();
  }

  #translated(run: XmlElement, element: XmlElement | undefined, rightToLeft: boolean): string | undefined {
    if (!this.#locale) return undefined;
    const properties = new Properties('rPr', run, element, this.#editor);
    setRunLanguage(properties, this.#locale);
    properties.toggle('rtl', rightToLeft);
    if (this.#locale.script !== 'complex') properties.toggle('cs', false);
    return properties.xml;
  }
}
