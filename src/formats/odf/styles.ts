import { childElements, type XmlElement } from '../kit/xml.ts';
import { attribute, child } from '../office/markup.ts';
import { isSymbolFont, type Style } from '../office/text/nodes.ts';

/** The spans round a stretch of text. */
export interface SpanStyle extends Style {
  readonly open: string;
  readonly close: string;
  /** Its letters draw pictures. */
  readonly isSymbols: boolean;
}

export const NO_SPAN: SpanStyle = {
  key: '',
  keyWithoutFont: '',
  open: '',
  close: '',
  showsOnSpaces: false,
  confined: false,
  isSymbols: false,
};

/** An editor's revision ids and proofing languages cannot be seen. */
const UNSEEN = /^(?:rsid|paragraph-rsid|(?:language|country|script|rfc-language-tag)(?:-asian|-complex)?)$/;
const SHOWS_ON_SPACES = /(?:underline-style|line-through-style|overline-style|background-color)=(?!none|transparent)/;

/** The automatic styles of one part. They come before its text, and editors make a new one for nearly every edit. */
export class TextStyles {
  readonly #looks = new Map<string, { readonly look: string; readonly isSymbols: boolean }>();

  add(style: XmlElement): void {
    if (style.parent?.localName !== 'automatic-styles' || attribute(style, 'family') !== 'text') return;
    const properties = childElements(style).flatMap(({ attributes }) => Object.entries(attributes));
    const seen = properties.filter(([name]) => !UNSEEN.test(name.slice(name.indexOf(':') + 1)));
    const look = [attribute(style, 'parent-style-name') ?? [], seen.map((pair) => pair.join('=')).sort()]
      .flat()
      .join(' ');
    const font = attribute(child(style, 'text-properties'), 'font-name');
    this.#looks.set(attribute(style, 'name') ?? '', { look, isSymbols: isSymbolFont(font) });
  }

  /** The style of the text in a span, which itself stands in text of the style `outer`. */
  within(outer: SpanStyle, span: XmlElement, startTag: string): SpanStyle {
    const name = attribute(span, 'style-name') ?? attribute(span, 'class-names') ?? '';
    const automatic = this.#looks.get(name);
    const look = automatic?.look ?? name;
    const key = look ? `${outer.key}/${look}` : outer.key;
    return {
      key,
      keyWithoutFont: key,
      open: outer.open + startTag,
      close: `</${span.name}>${outer.close}`,
      // What a named style looks like is not looked up.
      showsOnSpaces: outer.showsOnSpaces || !automatic || SHOWS_ON_SPACES.test(look),
      confined: false,
      isSymbols: outer.isSymbols || (automatic?.isSymbols ?? false),
    };
  }
}
