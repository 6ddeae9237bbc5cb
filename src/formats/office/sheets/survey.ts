import { cached } from '../../../core/collections.ts';
import { textContent, type XmlElement } from '../../kit/xml.ts';
import { child, isTrue } from '../markup.ts';
import type { OfficePackage } from '../package/package.ts';
import type { Handlers } from '../part-editor.ts';
import type { TextList } from '../text-list.ts';
import { CellCursor, cellName, decodeEscapes, readSharedStrings, readSheets, type Sheet, textOfCell } from './cells.ts';
import { filterValues } from './filters.ts';
import { Book, type Cells, type Formula, fold, type TextCell } from './formulas/book.ts';
import { Demands } from './formulas/demands.ts';
import { quote } from './formulas/syntax.ts';
import { Tracer } from './formulas/tracer.ts';
import { boundsOf, EVERYWHERE, Grid, spreadOf } from './grid.ts';
import { surveyPivots } from './pivots.ts';
import { choicesOf, formulasOfRule, rangeOfRule } from './rules.ts';

/** What must be known of the whole workbook before any text of it is translated. */
export interface Survey {
  readonly sheets: readonly Sheet[];
  readonly sharedStrings: TextList;
  /** The first cell that shows each shared string that has formatting, by the string's number. */
  readonly richPlaces: ReadonlyMap<number, string | undefined>;
  readonly demands: Demands;
}

export function surveyWorkbook(file: OfficePackage): Survey {
  return new Surveyor(file).run();
}

class Surveyor {
  readonly #file: OfficePackage;
  readonly #book = new Book();
  readonly #demands = new Demands();
  readonly #sharedStrings: TextList;
  readonly #richPlaces = new Map<number, string | undefined>();
  readonly #formulas: Formula[] = [];
  /** Validation lists, each with the cells that offer it. */
  readonly #lists: { formula: Formula; cells: Cells }[] = [];

  constructor(file: OfficePackage) {
    this.#file = file;
    this.#sharedStrings = readSharedStrings(file, (item, number) => {
      if (child(item, 'r')) this.#richPlaces.set(number, undefined);
    });
  }

  run(): Survey {
    const file = this.#file;
    const sheets = readSheets(file);
    for (const sheet of sheets) {
      this.#readSheet(sheet);
      for (const part of file.related(sheet.part, 'table')) this.#readTable(part, sheet.name);
    }
    file.read(file.mainPart, { definedName: (element) => this.#define(element) });
    surveyPivots(file, this.#demands);
    this.#trace();
    return { sheets, sharedStrings: this.#sharedStrings, richPlaces: this.#richPlaces, demands: this.#demands };
  }

  #readSheet({ name: sheet, part }: Sheet): void {
    const grid = cached(this.#book.sheets, fold(sheet), () => new Grid<TextCell>());
    const cursor = new CellCursor();
    const shared = new Map<string | undefined, Formula>();
    const rule = (element: XmlElement): void => this.#readRule(element, sheet);
    this.#file.read(part, {
      'x:c': (cell) => {
        const position = cursor.advance(cell);
        const text = textOfCell(cell, this.#sharedStrings);
        const [source, value] = [child(cell, 'f'), child(cell, 'v')];
        if (!source) {
          if (text) grid.add(position, text);
          const number = value && cell.attributes.t === 's' ? Number(textContent(value)) : -1;
          if (this.#richPlaces.has(number) && !this.#richPlaces.get(number))
            this.#richPlaces.set(number, cellName(sheet, position));
          return;
        }
        const { t: kind, si: group, ref = '' } = source.attributes;
        const spread = spreadOf(kind === 'shared' ? boundsOf(ref) : undefined);
        const own = textContent(source)
          ? this.#add({ text: textContent(source), sheet, spread, id: cellName(sheet, position) })
          : undefined;
        if (own && kind === 'shared') shared.set(group, own);
        const formula = own ?? shared.get(group);
        const isUnsaved = !value || (text === undefined && textContent(value) === '');
        if (formula && (isUnsaved || text !== undefined)) grid.add(position, { formula, result: text });
      },
      cfRule: rule,
      dataValidation: rule,
      ...this.#filters(),
    });
  }

  #readRule(rule: XmlElement, sheet: string): void {
    const range = rangeOfRule(rule);
    const area = boundsOf(range);
    const place = { sheet, spread: spreadOf(area), id: `${sheet}!${range.split(' ', 1)[0]}` };
    const { type, operator } = rule.attributes;
    for (const text of formulasOfRule(rule).map(textContent)) {
      const choices = choicesOf(rule, text);
      if (choices) this.#demands.lists.set(text, choices);
      if (type === 'list' && area) {
        const listed = choices?.map(quote).join() ?? text;
        this.#lists.push({ formula: { ...place, text: listed }, cells: { sheet: fold(sheet), area } });
        continue;
      }
      this.#add({ ...place, text });
      // This rule holds each of its cells against the formula's value.
      const sign = /^(equal|notEqual)$/.test(operator ?? '') ? '=' : '<';
      if (type === 'cellIs') this.#add({ ...place, text: `(${text})${sign}${range.split(/[ :]/, 1)[0]}` });
    }
  }

  #readTable(part: string, sheet: string): void {
    const columns: string[] = [];
    const formula = (element: XmlElement): void => {
      this.#add({ text: textContent(element), sheet, spread: spreadOf(undefined), id: `a table in ${sheet}` });
    };
    this.#file.read(part, {
      tableColumn: ({ attributes }) => {
        const name = decodeEscapes(attributes.name ?? '');
        this.#demands.name(name);
        columns.push(fold(name));
      },
      calculatedColumnFormula: formula,
      totalsRowFormula: formula,
      ...this.#filters(),
      'x:table': ({ attributes: { displayName = '', ref = '', headerRowCount = '1' } }) => {
        const area = boundsOf(ref);
        // A table is taken to begin with its header.
        const top = (area?.top ?? 0) - (isTrue(headerRowCount) ? 0 : 1);
        if (area) this.#book.tables.set(fold(displayName), { sheet: fold(sheet), area: { ...area, top }, columns });
      },
    });
  }

  #filters(): Handlers {
    return filterValues(({ attributes }, name) => this.#demands.compared.add(decodeEscapes(attributes[name] ?? '')));
  }

  #define(element: XmlElement): void {
    const { name = '' } = element.attributes;
    const formula = { text: textContent(element), sheet: undefined, spread: EVERYWHERE, id: name };
    cached(this.#book.names, fold(name), () => []).push(formula);
  }

  #add(formula: Formula): Formula {
    this.#formulas.push(formula);
    return formula;
  }

  #trace(): void {
    const tracer = new Tracer(this.#book, this.#demands, this.#file.file);
    for (const formula of this.#formulas) tracer.trace(formula, 'shown');
    // Add-ins keep their settings in names, so a name's text counts only where a formula uses it.
    for (const formula of [...this.#book.names.values()].flat()) tracer.trace(formula, 'ignored');
    for (const { formula } of this.#lists) tracer.trace(formula, 'compared');
    // Any choice may come to stand in a cell, so all are kept where the cell's spelling matters.
    const open = new Set(this.#lists);
    for (let before = 0; before !== open.size; ) {
      before = open.size;
      for (const list of open)
        if (tracer.isSpelled(list.cells) && open.delete(list)) tracer.trace(list.formula, 'spelled');
    }
    tracer.finish();
  }
}
