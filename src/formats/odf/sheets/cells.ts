import { childElements } from '../../kit/xml.ts';
import { attribute } from '../../office/markup.ts';
import type { Handlers, PartEditor } from '../../office/part-editor.ts';
import type { Pass } from '../../office/pass.ts';
import { Wording } from '../../office/sheets/wording.ts';
import { writeParagraph } from '../paragraph.ts';
import { NO_SPAN } from '../styles.ts';
import type { TextEditor } from '../text.ts';
import { stringsIn } from './open-formula.ts';
import { RowReader, type SheetCell, shownBy } from './rows.ts';
import type { SheetSurvey } from './survey.ts';

/** Translates the cells of a spreadsheet, within what its formulas demand. */
export function sheetHandlers(editor: PartEditor, pass: Pass, survey: SheetSurvey, text: TextEditor): Handlers {
  const wording = new Wording(survey.demands, pass);
  const rows = new RowReader();
  const countedTexts = new Set(survey.counted.values());

  const setText = ({ element, id }: SheetCell, source: string): void => {
    const translation = wording.of(id, source);
    if (translation === source) return;
    const paragraphs = childElements(element, 'p');
    const lines = shownBy(element)
      .replace(source, () => translation)
      .split('\n');
    for (const [at, paragraph] of paragraphs.entries()) {
      const line = at + 1 < paragraphs.length ? (lines[at] ?? '') : lines.slice(at).join(' ');
      editor.setContent(paragraph, writeParagraph([{ kind: 'text', text: line, style: NO_SPAN }], paragraph));
    }
    editor.changeAttributes(element, ['string-value'], () => translation);
  };

  const setCount = ({ element }: SheetCell, count: number): void => {
    editor.changeAttributes(element, ['value'], () => String(count));
    for (const shown of childElements(element, 'p'))
      editor.changeText(shown, (old) => old.replace(/^\d+$/, String(count)));
  };

  const translate = (cell: SheetCell): void => {
    const { element, id, formula, text: source } = cell;
    const counted = survey.counted.get(id);
    if (counted) setCount(cell, [...wording.of(id, counted)].length);
    if (!source || wording.keeps(source)) return;
    if (formula) {
      // A stored result that repeats a cell follows it. Any other stays until the sheet is calculated again.
      if (survey.texts.has(source) && !stringsIn(formula).includes(source)) setText(cell, source);
    } else if (wording.binds(source) || countedTexts.has(source) || attribute(element, 'string-value') !== undefined)
      setText(cell, source);
    else for (const paragraph of childElements(element, 'p')) text.translate(paragraph, id);
  };

  return {
    'table-row'(row) {
      for (const cell of rows.cellsOf(row)) translate(cell);
    },
  };
}
