import type { XmlElement } from '../../kit/xml.ts';
import { drawingHandlers } from '../drawing/drawing.ts';
import { reviseGraphics } from '../drawing/graphics.ts';
import { fittedHandlers } from '../drawing/shapes.ts';
import { ancestor, isTrue } from '../markup.ts';
import type { OfficePackage } from '../package/package.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass, Reviser } from '../pass.ts';
import { placeholderOf, Templates } from './templates.ts';

const TEMPLATES = ['slideLayout', 'slideMaster', 'notesMaster', 'handoutMaster'];

export function presentationReviser(file: OfficePackage): Reviser {
  const templates = new Templates(file);
  return function* (pass) {
    const shapes = (skips?: typeof isPrompt) => (editor: PartEditor) =>
      fittedHandlers(editor, pass, { skips, ancestryOf: (shape) => templates.ancestryOf(shape, editor.part) });
    yield* file.editEach(file.withRole('slide', 'notesSlide'), shapes());
    yield* file.editEach(file.withRole(...TEMPLATES), shapes(isPrompt));
    yield* reviseGraphics(file, pass);
    yield* file.editEach([...file.withRole('comments'), file.mainPart], (editor) => outlineHandlers(editor, pass));
  };
}

/** "Click to edit Master title style" is never shown: PowerPoint puts its own prompt on a new slide. */
function isPrompt(paragraph: XmlElement): boolean {
  const { attributes } = placeholderOf(ancestor(paragraph, 'sp')) ?? {};
  return (
    attributes !== undefined &&
    !isTrue(attributes.hasCustomPrompt) &&
    !/^(ftr|hdr|dt|sldNum)$/.test(attributes.type ?? '')
  );
}

/** For comments, the names of sections, and the presentation's default styles. */
function outlineHandlers(editor: PartEditor, pass: Pass): Handlers {
  const translate = (text: string): string => pass.text(editor.name, text);
  return {
    ...drawingHandlers(editor, pass),
    'p:text': (comment) => editor.changeText(comment, translate),
    section: (section) => editor.changeAttributes(section, ['name'], translate),
  };
}
