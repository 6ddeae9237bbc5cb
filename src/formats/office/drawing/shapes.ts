import { childElements, type XmlElement } from '../../kit/xml.ts';
import { child, descendants, prefixOf, withAttributes } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass } from '../pass.ts';
import { type DrawingOptions, drawingHandlers } from './drawing.ts';
import { measure, type SizedParagraph } from './measure.ts';
import type { DrawingNodes } from './paragraph.ts';
import { type Ancestry, TextBox } from './text-box.ts';

/** Of the size that the source had. Smaller text would not be read. */
const SMALLEST_SCALE = 0.5;
const SCALE_STEP = 0.025;
const ROOT_TAG_LENGTH = 4000;

interface ShapeOptions extends Pick<DrawingOptions, 'skips'> {
  readonly ancestryOf?: (shape: XmlElement) => Ancestry;
}

/** The handlers for drawings, and with them text that grows is shrunk to fit its shape. */
export function fittedHandlers(editor: PartEditor, pass: Pass, { skips, ancestryOf }: ShapeOptions = {}): Handlers {
  const texts = new WeakMap<XmlElement, { source: DrawingNodes; translation: DrawingNodes | undefined }>();
  const onParagraph: DrawingOptions['onParagraph'] = (paragraph, source, translation) => {
    texts.set(paragraph, { source, translation });
  };
  return {
    ...drawingHandlers(editor, pass, { skips, onParagraph }),
    // Handled so that a shape can see the groups round it.
    grpSp() {},
    sp: (shape) => {
      const body = child(shape, 'txBody');
      const properties = child(body, 'bodyPr');
      const paragraphs = body ? childElements(body, 'p') : [];
      if (!properties || !paragraphs.some((paragraph) => texts.get(paragraph)?.translation)) return;
      const box = new TextBox(shape, ancestryOf?.(shape) ?? { shapes: [] });
      const sized = (side: 'source' | 'translation'): SizedParagraph[] =>
        paragraphs.map((one) => box.size(one, texts.get(one)?.[side] ?? texts.get(one)?.source ?? []));
      const { scale, fits } = fittingScale(box, sized('source'), sized('translation'));
      if (scale < box.fontScale) shrink(editor, properties, box, scale);
      const name = descendants(shape, 'cNvPr')[0]?.attributes.name || 'shape';
      if (!fits)
        pass.warn('Its text does not fit even at half its size. Enlarge the shape.', `${editor.name}, ${name}`, {
          code: 'text-overflow',
        });
    },
  };
}

function fittingScale(
  box: TextBox,
  source: SizedParagraph[],
  translation: SizedParagraph[],
): { scale: number; fits: boolean } {
  const { room, fontScale } = box;
  if (!room) return { scale: fontScale, fits: true };
  const wrapAt = box.wraps ? room.width : Number.POSITIVE_INFINITY;
  // Where the source overflows, by design or by our estimate, the translation may overflow as far.
  const before = measure(source, wrapAt, fontScale);
  const fitsAt = (scale: number): boolean => {
    const { width, height } = measure(translation, wrapAt, scale);
    return width <= Math.max(room.width, before.width) && height <= Math.max(room.height, before.height);
  };
  let scale = fontScale;
  while (!fitsAt(scale) && scale - SCALE_STEP > fontScale * SMALLEST_SCALE - 1e-9) scale -= SCALE_STEP;
  return { scale, fits: fitsAt(scale) };
}

/** Sets "shrink text on overflow", which keeps the author's sizes and which Office adjusts after an edit. */
function shrink(editor: PartEditor, properties: XmlElement, { fit }: TextBox, scale: number): void {
  const isStrict = editor.source.slice(0, ROOT_TAG_LENGTH).includes('http://purl.oclc.org/ooxml/drawingml/main');
  const thousandths = Math.round(scale * 100_000);
  const tag = withAttributes(`<${prefixOf(properties)}normAutofit/>`, {
    fontScale: isStrict ? `${thousandths / 1000}%` : String(thousandths),
    lnSpcReduction: fit?.attributes.lnSpcReduction,
  });
  const others = childElements(properties).filter((inner) => inner !== fit);
  const inner = others.map((element) => editor.xml(element));
  inner.splice(child(properties, 'prstTxWarp') ? 1 : 0, 0, tag);
  editor.setContent(properties, inner.join(''));
}
