import { type Edit, splice } from '../../kit/splice.ts';
import type { XmlElement } from '../../kit/xml.ts';
import type { PartEditor } from '../part-editor.ts';
import type { Pass } from '../pass.ts';
import { changeEscaped } from './cells.ts';
import { isExternal } from './formulas/book.ts';
import { changeColumns, partsOfCriterion, quote, tokensOf } from './formulas/syntax.ts';
import { SheetNames } from './sheet-names.ts';
import type { Survey } from './survey.ts';
import { MAX_NAME_LENGTH, Wording } from './wording.ts';

/** Puts one pass's wording wherever a workbook holds text: in attributes, criteria and formulas. */
export class Rewriter {
  readonly survey: Survey;
  readonly pass: Pass;
  readonly wording: Wording;
  readonly sheetNames: SheetNames;

  constructor(survey: Survey, pass: Pass, renamesSheets: boolean) {
    this.survey = survey;
    this.pass = pass;
    this.wording = new Wording(survey.demands, pass);
    this.sheetNames = new SheetNames(renamesSheets ? survey.sheets : [], survey.demands, pass);
  }

  attributes(editor: PartEditor, element: XmlElement, ...names: string[]): void {
    const change =
      element.localName === 'customFilter' ? this.criterion.bind(this) : this.wording.of.bind(this.wording);
    editor.changeAttributes(element, names, (written) => changeEscaped(written, (text) => change(editor.name, text)));
  }

  criterion(id: string, criterion: string): string {
    const [before, text, after] = partsOfCriterion(criterion);
    return before + this.wording.of(id, text) + after;
  }

  /** With its words, its tables' columns and its sheets in the target language. */
  formula(id: string, formula: string): string {
    const literals = this.survey.demands.literals.get(formula);
    if (!literals && !formula.includes('[') && !this.sheetNames.changed) return formula;
    const edits: Edit[] = [];
    for (const token of tokensOf(formula)) {
      if (token.kind === 'literal' && literals?.has(token.start)) {
        const text = this.criterion(id, token.text);
        if (text !== token.text) edits.push({ ...token, text: quoted(text) });
      } else if (token.kind === 'reference' && !isExternal(token)) {
        const sheet = token.sheet ? `${this.sheetNames.inReference(token.sheet)}!` : '';
        const brackets = changeColumns(token.brackets ?? '', (name) => this.wording.of(id, name));
        edits.push({ ...token, text: sheet + token.target + brackets });
      }
    }
    return splice(formula, edits);
  }

  formulaIn(editor: PartEditor, element: XmlElement, id = editor.name): void {
    editor.changeText(element, (formula) => this.formula(id, formula));
  }
}

/** A text too long for one literal is joined from several. */
function quoted(text: string): string {
  if (text.length <= MAX_NAME_LENGTH) return quote(text);
  return `(${text
    .match(/.{1,127}/gsu)
    ?.map(quote)
    .join('&')})`;
}
