import { textContent, type XmlElement } from '../../kit/xml.ts';
import { child, prefixOf, relationshipId } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass } from '../pass.ts';
import { truncate } from '../text/truncate.ts';
import { CellCursor, cellName, changeEscaped, textOfCell } from './cells.ts';
import { filterValues } from './filters.ts';
import { MAKERS } from './formulas/functions.ts';
import { parseFormula, quote } from './formulas/syntax.ts';
import { translateMargin } from './margins.ts';
import type { Rewriter } from './rewriter.ts';
import { choicesOf, formulasOfRule } from './rules.ts';
import { rewriteString } from './strings.ts';

const MARGINS = ['odd', 'even', 'first'].flatMap((pages) => [`${pages}Header`, `${pages}Footer`]);
const MESSAGE_LIMITS = { promptTitle: 32, prompt: 255, errorTitle: 32, error: 255 };

export function worksheetHandlers(editor: PartEditor, sheet: string, rewriter: Rewriter): Handlers {
  const { pass, wording, survey } = rewriter;
  const cursor = new CellCursor();
  const label = (element: XmlElement, name: string, limit: number): void => {
    const translate = (text: string): string => truncate(pass.text(sheet, text), Math.max(limit, text.length));
    editor.changeAttributes(element, [name], (written) => changeEscaped(written, translate));
  };
  const rule = (element: XmlElement): void => {
    for (const formula of formulasOfRule(element)) {
      const choices = choicesOf(element, textContent(formula));
      const translated = choices?.map((choice) => wording.of(sheet, choice)).join();
      if (translated === undefined) rewriter.formulaIn(editor, formula, sheet);
      else if (translated !== choices?.join()) editor.setText(formula, quote(translated));
    }
    rewriter.attributes(editor, element, 'text');
    for (const [name, limit] of Object.entries(MESSAGE_LIMITS)) label(element, name, limit);
  };
  const references =
    (...names: string[]) =>
    (element: XmlElement) =>
      editor.changeAttributes(element, names, (formula) => rewriter.formula(sheet, formula));
  const sharedFormulas = new Map<string | undefined, string>();
  /** False for a piece of a text or a formatted number, which will be the same in any language. */
  const givesWords = (formula: XmlElement): boolean => {
    const root = parseFormula(textContent(formula) || (sharedFormulas.get(formula.attributes.si) ?? ''));
    return root?.kind !== 'call' || !MAKERS.has(root.name);
  };
  const margin = (element: XmlElement): void =>
    editor.changeText(element, (written) =>
      changeEscaped(written, (text) => translateMargin(text, `${sheet}, ${element.localName}`, pass)),
    );

  return {
    'x:c': (cell) => {
      const id = cellName(sheet, cursor.advance(cell));
      const [formula, inline, value] = [child(cell, 'f'), child(cell, 'is'), child(cell, 'v')];
      if (formula?.attributes.ref) sharedFormulas.set(formula.attributes.si, textContent(formula));
      if (formula) rewriter.formulaIn(editor, formula, id);
      if (inline) rewriteString(editor, inline, id, rewriter);
      else if (value && cell.attributes.t === 'str') {
        // For viewers that do not calculate. Excel is told to work it out again.
        if (!formula || givesWords(formula))
          editor.changeText(value, (written) => changeEscaped(written, (text) => wording.of(id, text)));
      } else if (pass.isReading) {
        // Shared strings are collected here, so that they come in reading order and under their cells' names.
        wording.of(id, textOfCell(cell, survey.sharedStrings) ?? '');
      }
    },
    cfRule: rule,
    dataValidation: rule,
    cfvo: references('val'),
    controlPr: references('linkedCell', 'listFillRange'),
    sparkline: (element) => {
      for (const formula of formulasOfRule(element)) rewriter.formulaIn(editor, formula);
    },
    hyperlink: (link) => {
      label(link, 'tooltip', 255);
      const isInternal = relationshipId(link) === undefined;
      if (isInternal) editor.changeAttributes(link, ['location'], (place) => rewriter.formula(sheet, place));
    },
    ...filterValues((element, name) => rewriter.attributes(editor, element, name)),
    ...Object.fromEntries(MARGINS.map((name) => [name, margin])),
    ...directionHandlers(editor, pass),
  };
}

function directionHandlers(editor: PartEditor, { locale }: Pass): Handlers {
  if (!locale?.turns) return {};
  const rightToLeft = locale.rightToLeft ? '1' : undefined;
  let hasView = false;
  // A sheet without a view gets one, before the first element that must follow it.
  const addView = (element: XmlElement | undefined): void => {
    if (hasView || !rightToLeft || !element) return;
    hasView = true;
    const prefix = prefixOf(element);
    const view = `<${prefix}sheetViews><${prefix}sheetView rightToLeft="1" workbookViewId="0"/></${prefix}sheetViews>`;
    editor.replace({ start: element.start, end: element.innerStart }, view + editor.startTag(element));
  };
  return {
    sheetView: (view) => {
      hasView = true;
      if (view.parent?.parent?.localName === 'worksheet') editor.setAttributes(view, { rightToLeft });
    },
    sheetFormatPr: addView,
    cols: addView,
    'x:row': (row) => addView(row.parent),
  };
}
