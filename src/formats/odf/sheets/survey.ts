import { cached } from '../../../core/collections.ts';
import type { Warn } from '../../format.ts';
import { tooMany } from '../../kit/input.ts';
import type { XmlElement } from '../../kit/xml.ts';
import { attribute } from '../../office/markup.ts';
import type { Handlers, PartEditor } from '../../office/part-editor.ts';
import { Book, type Formula, fold, type TextCell } from '../../office/sheets/formulas/book.ts';
import { Demands } from '../../office/sheets/formulas/demands.ts';
import { Tracer } from '../../office/sheets/formulas/tracer.ts';
import { EVERYWHERE, Grid } from '../../office/sheets/grid.ts';
import { listed } from '../../office/sheets/wording.ts';
import { Counters } from './counters.ts';
import { excelFormula, excelReference, stringsIn } from './open-formula.ts';
import { RowReader, type SheetCell } from './rows.ts';

const MAX_CELLS = 10_000_000;

/** What must be known of a whole spreadsheet before any text of it is translated. */
export interface SheetSurvey {
  readonly demands: Demands;
  /** The texts of the cells that have no formula. */
  readonly texts: ReadonlySet<string>;
  /** The text whose length a cell shows, by that cell's id. */
  readonly counted: ReadonlyMap<string, string>;
}

/**
 * Traces a spreadsheet's formulas as a workbook's are traced. Formulas and conditions are never rewritten, so a text
 * that one of them names stays as it is. Undefined for a part that holds no spreadsheet.
 */
export function surveySheets(editor: PartEditor, warn: Warn): SheetSurvey | undefined {
  if (!/<(?:[\w-]+:)?spreadsheet[\s>]/.test(editor.source)) return undefined;
  const surveyor = new Surveyor(editor.place);
  editor.walk(surveyor.handlers());
  const counted = surveyor.trace();
  const kept = [...surveyor.texts].filter((text) => surveyor.demands.spelled.has(fold(text)));
  if (kept.length > 0) {
    warn(`${listed(kept)} not translated: a formula, a rule or a pivot table depends on the spelling.`, undefined, {
      code: 'left-untranslated',
    });
  }
  return { demands: surveyor.demands, texts: surveyor.texts, counted };
}

class Surveyor {
  readonly demands = new Demands();
  readonly texts = new Set<string>();
  readonly #file: string;
  readonly #book = new Book();
  readonly #formulas: Formula[] = [];
  /** The strings that conditions look for inside texts. */
  readonly #needles = new Set<string>();
  readonly #counters = new Counters();
  #cells = 0;

  constructor(file: string) {
    this.#file = file;
  }

  handlers(): Handlers {
    const rows = new RowReader();
    const keep =
      (name: string, read = (value: string): string[] => [value]) =>
      (element: XmlElement): void => {
        const value = attribute(element, name) ?? '';
        const searches = /contain|begins|ends/.test(attribute(element, 'operator') ?? value.split('(', 1)[0] ?? '');
        for (const text of read(value)) {
          this.demands.keep(text, element.localName);
          if (searches && text) this.#needles.add(fold(text));
        }
      };
    const define =
      (name: string, read: (value: string) => string) =>
      (element: XmlElement): void => {
        const id = attribute(element, 'name') ?? '';
        const formula = { text: read(attribute(element, name) ?? ''), sheet: undefined, spread: EVERYWHERE, id };
        cached(this.#book.names, fold(id), () => []).push(formula);
      };
    return {
      'table-row': (row) => {
        for (const cell of rows.cellsOf(row)) this.#add(cell);
      },
      'named-range': define('cell-range-address', excelReference),
      'database-range': define('target-range-address', excelReference),
      'named-expression': define('expression', excelFormula),
      condition: keep('value', stringsIn),
      map: keep('condition', stringsIn),
      'content-validation': keep('condition', stringsIn),
      'filter-condition': keep('value'),
      'filter-set-item': keep('value'),
      'data-pilot-field': keep('source-field-name'),
      'data-pilot-member': keep('name'),
    };
  }

  trace(): SheetSurvey['counted'] {
    const { demands } = this;
    const tracer = new Tracer(this.#book, demands, this.#file);
    const counters = this.#counters.unread(this.#book, this.#formulas);
    for (const formula of this.#formulas) if (!counters.has(formula)) tracer.trace(formula, 'shown');
    tracer.finish();
    for (const formula of demands.literals.keys()) {
      for (const literal of stringsIn(formula).map((text) => text.replace(/^(?:<>|=)?\*?|\*$/g, ''))) {
        if (demands.compared.has(literal)) demands.keep(literal, 'a formula');
      }
    }
    for (const { needle } of demands.searches.values()) demands.keep(needle, 'a formula');
    for (const needle of this.#needles) {
      for (const text of this.texts) if (fold(text).includes(needle)) demands.keep(text, 'a condition');
    }
    return new Map(Array.from(counters, ([{ id }, text]) => [id, text]));
  }

  #add({ sheet, position, repeats, id, formula: written, text }: SheetCell): void {
    this.#cells += repeats.row * repeats.column;
    if (this.#cells > MAX_CELLS) throw tooMany({ file: this.#file }, MAX_CELLS, 'cells with text or a formula');
    let cell: TextCell | undefined = text;
    if (written) {
      const formula = { text: excelFormula(written), sheet, spread: { rows: 0, columns: 0 }, id };
      this.#formulas.push(formula);
      this.#counters.see(formula, position);
      cell = text === undefined ? undefined : { formula, result: text };
    } else if (text) this.texts.add(text);
    const grid = cached(this.#book.sheets, fold(sheet), () => new Grid<TextCell>());
    for (let row = 0; cell && row < repeats.row; row++) {
      for (let column = 0; column < repeats.column; column++) {
        grid.add({ row: position.row + row, column: position.column + column }, cell);
      }
    }
  }
}
