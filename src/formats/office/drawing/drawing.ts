import type { XmlElement } from '../../kit/xml.ts';
import type { Locale } from '../locale.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass } from '../pass.ts';
import { translateNodes } from '../text/translate.ts';
import { type DrawingNodes, readParagraph, writeParagraph } from './paragraph.ts';

/** Office fills in a picture's alt text with its path. */
const FILE_NAME = /^(?:[a-z]:\\|\\\\|\/\w)|\.(?:png|jpe?g|gif|bmp|tiff?|[ew]mf|svg|webp)$/i;
const LEVELS = ['pPr', 'defPPr', ...Array.from({ length: 9 }, (_, index) => `lvl${index + 1}pPr`)];
const VML_SHAPES = ['shape', 'rect', 'roundrect', 'oval', 'group', 'image'];
const OPPOSITES: Readonly<Record<string, string>> = { l: 'r', r: 'l' };

export interface DrawingOptions {
  readonly skips?: (paragraph: XmlElement) => boolean;
  readonly onParagraph?: (paragraph: XmlElement, source: DrawingNodes, translation: DrawingNodes | undefined) => void;
}

/** For what all three formats draw alike: the text of shapes and tables, alt text, WordArt and the tips of links. */
export function drawingHandlers(editor: PartEditor, pass: Pass, { skips, onParagraph }: DrawingOptions = {}): Handlers {
  let count = 0;
  const labels = (...names: string[]) => {
    return (element: XmlElement): void =>
      editor.changeAttributes(element, names, (text) =>
        FILE_NAME.test(text) ? text : pass.text(`${editor.name}, ${element.attributes.name ?? 'label'}`, text),
      );
  };
  return {
    'a:p': (paragraph) => {
      const id = `${editor.name}, paragraph ${++count}`;
      const source = readParagraph(paragraph, editor);
      const translation = skips?.(paragraph) ? undefined : translateNodes(source, pass, { id });
      writeParagraph(paragraph, editor, pass.locale, translation);
      onParagraph?.(paragraph, source, translation);
    },
    docPr: labels('descr', 'title'),
    cNvPr: labels('descr', 'title'),
    'a:hlinkClick': labels('tooltip'),
    'v:textpath': labels('string'),
    ...Object.fromEntries(VML_SHAPES.map((name) => [`v:${name}`, labels('alt')])),
    ...(pass.locale && languageHandlers(editor, pass.locale)),
  };
}

function languageHandlers(editor: PartEditor, { tag, turns, rightToLeft }: Locale): Handlers {
  const rtl = rightToLeft ? '1' : '0';
  // Unlike Word's, this alignment names a side of the page and not the start of the line.
  const turn = (element: XmlElement): void => {
    const { algn } = element.attributes;
    editor.setAttributes(element, { rtl, algn: OPPOSITES[algn ?? ''] ?? algn });
  };
  return {
    'a:defRPr': (element) => editor.changeAttributes(element, ['lang'], () => tag),
    ...(turns && Object.fromEntries(LEVELS.map((name) => [`a:${name}`, turn]))),
    ...(turns && { 'a:tblPr': (element) => editor.setAttributes(element, { rtl }) }),
  };
}
