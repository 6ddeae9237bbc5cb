import type { XmlElement } from '../../kit/xml.ts';
import { ancestor } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass } from '../pass.ts';
import { drawingHandlers } from './drawing.ts';

const LABEL_HOLDERS = /^(strCache|strLit|lvl|dlblRangeCache|dlblFieldTableCache)$/;

/** How a chart follows the workbook that it stands in. */
export interface ChartData {
  label(id: string, text: string): string;
  formula(formula: string): string;
}

/** For a chart's titles, and for its copies of the names of its series and categories. */
export function chartHandlers(editor: PartEditor, pass: Pass, data?: ChartData): Handlers {
  const id = `${editor.name}, label`;
  const label = (element: XmlElement): void =>
    editor.changeText(element, (text) => data?.label(id, text) ?? pass.text(id, text));
  const { locale } = pass;
  return {
    ...drawingHandlers(editor, pass),
    v: (value) => {
      const { parent } = value;
      const namesSeries = parent?.localName === 'tx' || parent?.localName === 'txData';
      if (namesSeries || LABEL_HOLDERS.test(parent?.parent?.localName ?? '')) label(value);
    },
    // The newer kinds of chart, such as the waterfall, have no `v` in a point.
    pt: (point) => ancestor(point, 'strDim') && label(point),
    ...(data && { f: (element) => editor.changeText(element, data.formula) }),
    ...(locale && { 'c:lang': (element) => editor.setAttributes(element, { val: locale.tag }) }),
  };
}
