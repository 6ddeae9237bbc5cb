import type { XmlElement } from '../kit/xml.ts';
import { attribute } from '../office/markup.ts';
import type { Handlers, PartEditor } from '../office/part-editor.ts';
import type { Pass } from '../office/pass.ts';

/** A style keeps a language for each of three kinds of script. */
const SUFFIXES = { latin: '', eastAsian: '-asian', complex: '-complex' };
const NO_LANGUAGE = /^(?:none|zxx)$/;

/** Sets the proofing language wherever a style names one, and turns the direction if the target runs the other way. */
export function languageHandlers(editor: PartEditor, { locale }: Pass): Handlers {
  if (!locale) return {};
  const { language, region = 'none' } = new Intl.Locale(locale.tag);
  const suffix = SUFFIXES[locale.script];
  const turn = (element: XmlElement): void => {
    const mode = locale.rightToLeft ? 'rl-tb' : 'lr-tb';
    if (locale.turns)
      editor.changeAttributes(element, ['writing-mode'], (old) => (/^(?:lr|rl)(?:-tb)?$/.test(old) ? mode : old));
  };
  return {
    'text-properties'(properties) {
      const old = attribute(properties, `language${suffix}`);
      // The default for a script that the source does not use is often no language.
      if (!old || (NO_LANGUAGE.test(old) && properties.parent?.localName !== 'default-style')) return;
      editor.changeAttributes(properties, [`language${suffix}`], () => language);
      editor.changeAttributes(properties, [`country${suffix}`], () => region);
      editor.changeAttributes(properties, [`rfc-language-tag${suffix}`], () => locale.tag);
    },
    'page-layout-properties': turn,
    'paragraph-properties': turn,
    'section-properties': turn,
    'table-properties': turn,
  };
}
