import { cached } from '../../../../core/collections.ts';
import { type Area, overlap, union } from '../grid.ts';
import { type Book, type Cells, type ComputedCell, type Formula, isExternal } from './book.ts';
import type { Demands } from './demands.ts';
import { Nature } from './nature.ts';
import { changeColumns, type Expression, type Literal, partsOfCriterion, type Reference } from './syntax.ts';
import { type OperandUse, type Use, Uses } from './uses.ts';

/** As criteria, these match values that are not text. */
const VALUE_WORD = /^(true|false|#[A-Z/0]+[!?]?)$/i;

/** Follows text from each formula back to the cells and literals that it comes from, and notes what is asked of them. */
export class Tracer {
  readonly #book: Book;
  readonly #demands: Demands;
  readonly #nature: Nature;
  readonly #uses: Uses;
  /** A list and not the call stack, since a chain of cells can be a million long. */
  readonly #pending: { formula: Formula; use: Use; line?: OperandUse['line']; reason: string }[] = [];
  readonly #followed = new Map<Use, Map<Formula, Set<string>>>();
  /** By sheet, then by columns: the rows whose spelling matters, empty ones too. */
  readonly #spelledAreas = new Map<string, Map<string, Area>>();
  /** The place of a compared formula whose result is unknown, and could equal any compared text. */
  #unknownResult: string | undefined;

  constructor(book: Book, demands: Demands, file: string) {
    this.#book = book;
    this.#demands = demands;
    this.#nature = new Nature(book, file);
    this.#uses = new Uses(this.#nature, demands);
  }

  trace(formula: Formula, use: Use): void {
    this.#pending.push({ formula, use, reason: formula.id });
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) {
      this.#visit({ ...next, operand: this.#nature.parse(next.formula) }, next.formula, next.reason);
    }
  }

  isSpelled({ sheet, area }: Cells): boolean {
    return [...(this.#spelledAreas.get(sheet)?.values() ?? [])].some((spelled) => overlap(spelled, area));
  }

  finish(): void {
    const id = this.#unknownResult;
    if (id) for (const text of this.#demands.compared) this.#demands.keep(text, id);
  }

  #visit(root: OperandUse, from: Formula, reason: string): void {
    // An operand can have two uses, and is visited once for each however deep it lies.
    const visited = new Map<Expression, Set<Use>>();
    const usages = [root];
    for (const { operand, use, line } of usages) {
      if (operand.kind === 'literal') this.#literal(operand, use, from, reason);
      else if (operand.kind === 'reference') this.#reference(operand, { use, line }, from, reason);
      else if (operand.kind === 'call') {
        const uses = cached(visited, operand, () => new Set<Use>());
        if (!uses.has(use)) for (const usage of this.#uses.within(operand, use, from)) usages.push(usage);
        uses.add(use);
      }
    }
  }

  #literal(literal: Literal, use: Use, from: Formula, reason: string): void {
    const [, text] = partsOfCriterion(literal.text);
    if (use === 'ignored' || !/\p{L}/u.test(text)) return;
    if (use === 'spelled') this.#demands.addresses.add(text);
    this.#note(text, VALUE_WORD.test(text) ? 'spelled' : use, reason);
    cached(this.#demands.literals, from.text, () => new Map()).set(literal.start, literal);
  }

  #reference(reference: Reference, { use, line }: Omit<OperandUse, 'operand'>, from: Formula, reason: string): void {
    if (isExternal(reference)) return;
    changeColumns(reference.brackets ?? '', (name) => {
      this.#demands.name(name);
      return name;
    });
    if (use === 'ignored') return;
    for (const definition of this.#book.definitionsOf(reference)) this.#follow(definition, use, reason, line);
    // Each cell's formula is traced as shown in its own turn.
    if (use === 'shown') return;
    for (const { sheet, area: whole } of this.#book.cellsOf(reference, from)) {
      const area = narrowed(whole, line, from);
      if (use === 'spelled') {
        const areas = cached(this.#spelledAreas, sheet, () => new Map<string, Area>());
        const columns = `${area.left}:${area.right}`;
        areas.set(columns, union(area, areas.get(columns) ?? area));
      }
      for (const cell of this.#book.sheets.get(sheet)?.take(area, use) ?? []) {
        if (typeof cell === 'string') this.#note(cell, use, reason);
        else this.#computed(cell, use, reason);
      }
    }
  }

  /** A text that a formula makes cannot be translated, so neither can what it is made of, nor what it equals. */
  #computed({ formula, result }: ComputedCell, use: Use, reason: string): void {
    const isMade = this.#nature.isMade(this.#nature.parse(formula), formula);
    if (isMade && result === undefined && use !== 'spelled') this.#unknownResult ??= reason;
    if (isMade && typeof use === 'object') this.#demands.keep(use.needle, reason);
    if (result) this.#note(result, isMade ? 'spelled' : use, reason);
    this.#follow(formula, use, reason);
  }

  #follow(formula: Formula, use: Use, reason: string, line?: OperandUse['line']): void {
    const lines = cached(
      cached(this.#followed, use, () => new Map()),
      formula,
      () => new Set<string>(),
    );
    const key = line ? line.edge + line.offset : '';
    if (!lines.has(key)) this.#pending.push({ formula, use, line, reason });
    lines.add(key);
  }

  #note(text: string, use: Use, reason: string): void {
    if (use === 'spelled') this.#demands.keep(text, reason);
    else if (use === 'compared') this.#demands.compared.add(text);
    else if (typeof use === 'object') use.texts.add(text);
  }
}

function narrowed(area: Area, line: OperandUse['line'], { spread }: Formula): Area {
  if (!line) return area;
  // A range may move as its formula is copied.
  const [left, top] = [area.left + line.offset, area.top + line.offset];
  if (line.edge === 'column') return { ...area, left, right: Math.min(area.right, left + spread.columns) };
  return { ...area, top, bottom: Math.min(area.bottom, top + spread.rows) };
}
