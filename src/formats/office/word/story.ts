import { childElements, type XmlElement } from '../../kit/xml.ts';
import { drawingHandlers } from '../drawing/drawing.ts';
import { ancestor, attribute, child } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass } from '../pass.ts';
import { type Node, textOf } from '../text/nodes.ts';
import { translateNodes } from '../text/translate.ts';
import { truncate } from '../text/truncate.ts';
import { type Bindings, type Control, controlOf } from './controls.ts';
import { directionHandlers } from './language.ts';
import { ParagraphReader } from './paragraph-reader.ts';
import { Properties } from './properties.ts';
import { type RunStyle, RunStyles, translatedXml } from './runs.ts';

type Nodes = readonly Node<RunStyle>[];

/** The most characters that a form field's texts may have. */
const FORM_LIMITS = { listEntry: 255, statusText: 138, helpText: 255 } as const;

/** For a part that holds paragraphs: the body, a header, the footnotes, the comments. */
export function storyHandlers(editor: PartEditor, pass: Pass, bindings: Bindings): Handlers {
  let count = 0;
  const id = (): string => `${editor.name}, paragraph ${count + 1}`;
  const translate = (text: string): string => pass.text(id(), text);
  const reader = new ParagraphReader(editor, new RunStyles(editor, pass.locale), translate);
  const controls = new WeakMap<XmlElement, Control>();

  const translateParagraph = (paragraph: XmlElement): Nodes | undefined => {
    const nodes = reader.read(paragraph);
    const control = controls.get(ancestor(paragraph, 'sdt') ?? paragraph);
    if (control?.isComputed) return undefined;
    const store = (name: string | undefined, source: Nodes, translation: Nodes): void => {
      if (name) bindings.note(name, textOf(source), textOf(translation));
    };
    const translation = translateNodes(nodes, pass, {
      id: id(),
      isModel: isHeading(paragraph),
      headingLevel: headingLevelOf(paragraph),
      onApart: ({ binding, children }, translated) => store(binding, children, translated),
    });
    if (translation) store(control?.binding, nodes, translation);
    return translation;
  };

  const label = (name: string, limit = Number.POSITIVE_INFINITY) => {
    return (element: XmlElement): void =>
      editor.changeAttributes(element, [name], (text) => truncate(translate(text), Math.max(limit, text.length)));
  };
  const formText = (element: XmlElement): void => {
    const namesBuildingBlock = attribute(element, 'type') === 'autoText';
    if (!namesBuildingBlock) label('val', FORM_LIMITS[element.localName as keyof typeof FORM_LIMITS])(element);
  };

  return {
    ...drawingHandlers(editor, pass),
    ...directionHandlers(editor, pass.locale),
    'w:p': (paragraph) => {
      writeParagraph(editor, pass, paragraph, translateParagraph(paragraph));
      count++;
    },
    'w:sdtPr': (properties) => controls.set(properties.parent ?? properties, controlOf(properties)),
    'w:hyperlink': label('tooltip'),
    'w:listItem': label('displayText'),
    'w:tblCaption': label('val'),
    'w:tblDescription': label('val'),
    'w:textInput': (input) => {
      const initial = child(input, 'default');
      if (initial && (attribute(child(input, 'type'), 'val') ?? 'regular') === 'regular') label('val', 255)(initial);
    },
    'w:listEntry': formText,
    'w:statusText': formText,
    'w:helpText': formText,
  };
}

function styleOf(paragraph: XmlElement): string {
  return attribute(child(paragraph, 'pPr', 'pStyle'), 'val') ?? '';
}

function headingLevelOf(paragraph: XmlElement): number | undefined {
  const [isHeadingOrTitle, level = 0] = /^(?:heading ?(\d)|title)$/i.exec(styleOf(paragraph)) ?? [];
  return isHeadingOrTitle ? Number(level) : undefined;
}

/** Whether a table of contents or a cross-reference may repeat it. */
function isHeading(paragraph: XmlElement): boolean {
  const bookmarks = childElements(paragraph, 'bookmarkStart').map((bookmark) => attribute(bookmark, 'name'));
  return /^heading/i.test(styleOf(paragraph)) || bookmarks.some((name) => /^_+(Toc|Ref)/.test(name ?? ''));
}

function writeParagraph(editor: PartEditor, { locale }: Pass, paragraph: XmlElement, nodes?: Nodes): void {
  if (!nodes && !locale?.turns) return;
  const element = child(paragraph, 'pPr');
  const properties = new Properties('pPr', paragraph, element, editor);
  if (locale?.turns) properties.toggle('bidi', locale.rightToLeft);
  if (!nodes && !properties.changed) return;
  const others = childElements(paragraph).filter((inner) => inner !== element);
  const content = nodes ? translatedXml(nodes) : others.map((inner) => editor.xml(inner)).join('');
  editor.setContent(paragraph, properties.xml + content);
}
