import { cached } from '../../../core/collections.ts';
import type { XmlElement } from '../../kit/xml.ts';
import { reviseGraphics } from '../drawing/graphics.ts';
import { fittedHandlers } from '../drawing/shapes.ts';
import { child, relationshipId } from '../markup.ts';
import type { OfficePackage } from '../package/package.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Pass, Reviser } from '../pass.ts';
import { changeEscaped } from './cells.ts';
import { commentHandlers } from './comments.ts';
import { filterValues } from './filters.ts';
import type { Demands } from './formulas/demands.ts';
import { pivotParts, pivotTexts } from './pivots.ts';
import { Rewriter } from './rewriter.ts';
import { fixedReferences } from './sheet-names.ts';
import { rewriteString } from './strings.ts';
import { surveyWorkbook } from './survey.ts';
import { listed } from './wording.ts';
import { worksheetHandlers } from './worksheet.ts';

const MAX_WARNINGS = 20;

export function workbookReviser(file: OfficePackage, renamesSheets = false): Reviser {
  const survey = surveyWorkbook(file);
  for (const reference of renamesSheets ? fixedReferences(file) : []) survey.demands.addresses.add(reference);
  return function* (pass) {
    if (pass.isReading) warnOfKept(survey.demands, pass);
    const rewriter = new Rewriter(survey, pass, renamesSheets);
    const { mainPart } = file;
    for (const { name, part } of survey.sheets) {
      yield* file.editEach([part], (editor) => worksheetHandlers(editor, name, rewriter));
      const comments = [...file.related(part, 'comments'), ...file.related(part, 'threadedComment')];
      yield* file.editEach(comments, (editor) => commentHandlers(editor, name, rewriter));
    }
    yield* file.editEach(file.related(mainPart, 'sharedStrings'), (editor) => sharedStringHandlers(editor, rewriter));
    yield* file.editEach(file.withRole('table'), (editor) => tableHandlers(editor, rewriter));
    yield* file.editEach(pivotParts(file), (editor) => pivotHandlers(editor, rewriter));
    yield* file.editEach(file.withRole('drawing'), (editor) => fittedHandlers(editor, pass));
    yield* reviseGraphics(file, pass, {
      label: (id, text) => rewriter.wording.of(id, text),
      formula: (formula) => rewriter.formula('chart', formula),
    });
    yield* file.editEach([mainPart], (editor) => mainHandlers(editor, rewriter));
  };
}

function warnOfKept({ spelled }: Demands, pass: Pass): void {
  const byPlace = new Map<string, string[]>();
  for (const { text, id } of spelled.values()) {
    const place = byPlace.has(id) || byPlace.size < MAX_WARNINGS ? id : 'other formulas';
    cached(byPlace, place, () => []).push(text);
  }
  for (const [id, texts] of byPlace)
    pass.warn(`${listed(texts)} not translated: the result here depends on the spelling.`, id, {
      code: 'left-untranslated',
    });
}

function sharedStringHandlers(editor: PartEditor, rewriter: Rewriter): Handlers {
  let number = 0;
  return {
    si: (item) => {
      const place = rewriter.survey.richPlaces.get(number++);
      // The plain ones were collected from their cells. One that no cell shows is not worth paying for.
      if (place || !rewriter.pass.isReading) rewriteString(editor, item, place ?? editor.name, rewriter);
    },
  };
}

function tableHandlers(editor: PartEditor, rewriter: Rewriter): Handlers {
  const formula = (element: XmlElement): void => rewriter.formulaIn(editor, element);
  return {
    tableColumn: (column) => rewriter.attributes(editor, column, 'name', 'totalsRowLabel'),
    calculatedColumnFormula: formula,
    totalsRowFormula: formula,
    ext: (extension) => {
      const description = child(extension, 'table');
      if (description) rewriter.attributes(editor, description, 'altText', 'altTextSummary');
    },
    ...filterValues((element, name) => rewriter.attributes(editor, element, name)),
  };
}

function pivotHandlers(editor: PartEditor, rewriter: Rewriter): Handlers {
  const source = (element: XmlElement): void => {
    if (!relationshipId(element)) editor.changeAttributes(element, ['sheet'], (name) => rewriter.sheetNames.of(name));
  };
  return {
    ...pivotTexts((element, name) => rewriter.attributes(editor, element, name)),
    worksheetSource: source,
    rangeSet: source,
  };
}

function mainHandlers(editor: PartEditor, rewriter: Rewriter): Handlers {
  const rename = (written: string): string => changeEscaped(written, (name) => rewriter.sheetNames.of(name));
  return {
    'x:sheet': (sheet) => editor.changeAttributes(sheet, ['name'], rename),
    definedName: (element) => rewriter.formulaIn(editor, element, element.attributes.name),
    calcPr: (element) => rewriter.pass.locale && editor.setAttributes(element, { fullCalcOnLoad: '1' }),
  };
}
