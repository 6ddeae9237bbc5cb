import type { XmlElement } from '../../kit/xml.ts';
import type { Locale } from '../locale.ts';
import { child, prefixOf } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import { Properties } from './properties.ts';

const SLOTS = { latin: 'val', eastAsian: 'eastAsia', complex: 'bidi' } as const;

/** Readies a run's properties for text in the target language. */
export function setRunLanguage(properties: Properties, { tag, script }: Locale): void {
  properties.set('lang', { [SLOTS[script]]: tag });
  if (script === 'complex') copyToComplex(properties);
}

/** Word ignores bold, italics and size in a complex script unless they are given again for it. */
function copyToComplex(properties: Properties): void {
  for (const name of ['b', 'i', 'sz']) properties.copy(name, `${name}Cs`);
}

/** Turns tables and sections round. Paragraphs turn as they are written. */
export function directionHandlers(editor: PartEditor, locale: Locale | undefined): Handlers {
  if (!locale?.turns) return {};
  const turn = (kind: 'tblPr' | 'sectPr', name: string) => (element: XmlElement) => {
    if (element.parent?.localName.endsWith('Change')) return;
    const properties = new Properties(kind, element, element, editor);
    properties.toggle(name, locale.rightToLeft);
    if (properties.changed) editor.replace(element, properties.xml);
  };
  return { 'w:tblPr': turn('tblPr', 'bidiVisual'), 'w:sectPr': turn('sectPr', 'bidi') };
}

/** For styles and settings, so that what is typed later is in the target language too. */
export function defaultsHandlers(editor: PartEditor, locale: Locale): Handlers {
  const setLanguage = (element: XmlElement): void =>
    editor.setAttributes(element, { [prefixOf(element) + SLOTS[locale.script]]: locale.tag });
  const change = (kind: 'rPr' | 'pPr', edit: (properties: Properties, element: XmlElement) => void) => {
    return (element: XmlElement): void => {
      const properties = new Properties(kind, element, element, editor);
      edit(properties, element);
      if (properties.changed) editor.replace(element, properties.xml);
    };
  };
  const turnsLeftToRight = locale.turns && !locale.rightToLeft;
  return {
    'w:lang': setLanguage,
    'w:themeFontLang': setLanguage,
    'w:rPr': change('rPr', (properties, element) => {
      if (element.parent?.localName === 'rPrDefault' && !child(element, 'lang')) setRunLanguage(properties, locale);
      if (locale.script === 'complex') copyToComplex(properties);
      if (turnsLeftToRight) properties.toggle('rtl', false);
    }),
    'w:pPr': change('pPr', (properties) => turnsLeftToRight && properties.toggle('bidi', false)),
  };
}
