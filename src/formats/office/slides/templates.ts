import { cached } from '../../../core/collections.ts';
import type { XmlElement } from '../../kit/xml.ts';
import type { Ancestry } from '../drawing/text-box.ts';
import { child } from '../markup.ts';
import type { OfficePackage } from '../package/package.ts';

/** A master has one placeholder of each of these types. All the others descend from its body. */
const MASTER_TYPES: Readonly<Record<string, string>> = {
  title: 'title',
  ctrTitle: 'title',
  dt: 'dt',
  ftr: 'ftr',
  hdr: 'hdr',
  sldNum: 'sldNum',
};

interface Template {
  readonly placeholders: XmlElement[];
  textStyles?: XmlElement;
}

export function placeholderOf(shape: XmlElement | undefined): XmlElement | undefined {
  return child(shape, 'nvSpPr', 'nvPr', 'ph');
}

function masterType(shape: XmlElement): string {
  return MASTER_TYPES[placeholderOf(shape)?.attributes.type ?? ''] ?? 'body';
}

/** The layouts and masters from which placeholders take their box and their font size. */
export class Templates {
  readonly #file: OfficePackage;
  readonly #masters: ReadonlySet<string>;
  readonly #read = new Map<string, Template>();

  constructor(file: OfficePackage) {
    this.#file = file;
    this.#masters = new Set(file.withRole('slideMaster'));
  }

  ancestryOf(shape: XmlElement, part: string): Ancestry {
    const placeholder = placeholderOf(shape);
    if (!placeholder) return { shapes: [] };
    // A master lists its layouts too, but descends from none.
    const [layoutPart] = this.#masters.has(part) ? [] : this.#file.related(part, 'slideLayout');
    const [masterPart] = this.#file.related(layoutPart ?? part, 'slideMaster');
    const [layout, master] = [layoutPart, masterPart].map((name) => (name ? this.#template(name) : undefined));
    const indexOf = (one: XmlElement): string => placeholderOf(one)?.attributes.idx ?? '0';
    const ofType = (template: Template | undefined, type: string): XmlElement | undefined =>
      template?.placeholders.find((one) => masterType(one) === type);
    const inLayout =
      layout?.placeholders.find((one) => indexOf(one) === indexOf(shape)) ?? ofType(layout, masterType(shape));
    const type = masterType(inLayout ?? shape);
    return {
      shapes: [inLayout, ofType(master, type)].filter((one) => one !== undefined),
      styles: child(master?.textStyles, type === 'title' || type === 'body' ? `${type}Style` : 'otherStyle'),
    };
  }

  #template(part: string): Template {
    return cached(this.#read, part, () => {
      const template: Template = { placeholders: [] };
      this.#file.read(part, {
        'p:sp': (shape) => placeholderOf(shape) && template.placeholders.push(shape),
        'p:txStyles': (styles) => {
          template.textStyles = styles;
        },
      });
      return template;
    });
  }
}
