import { InputError } from '../../../../core/errors.ts';
import { type Book, type Formula, isExternal } from './book.ts';
import { makesText, resultsOf } from './functions.ts';
import { type Expression, MAX_FORMULA_DEPTH, parseFormula } from './syntax.ts';

/** What kind of value an expression gives, seen through defined names. */
export class Nature {
  readonly #book: Book;
  readonly #file: string;

  constructor(book: Book, file: string) {
    this.#book = book;
    this.#file = file;
  }

  parse({ text, id }: Formula): Expression {
    const expression = parseFormula(text);
    if (expression) return expression;
    const reason = `the formula of ${id} nests deeper than ${MAX_FORMULA_DEPTH} levels. Split it over several cells.`;
    throw new InputError({ file: this.#file }, reason, { code: 'nested-too-deep' });
  }

  /** Whether it can give a text that no translation reaches: a piece of one, a join of two, or another file's. */
  isMade(expression: Expression, from: Formula): boolean {
    return this.#anyResult(expression, from, (result) =>
      result.kind === 'call' ? makesText(result) : result.kind === 'reference' && isExternal(result),
    );
  }

  mayBeText(expression: Expression, from: Formula): boolean {
    return this.#anyResult(expression, from, (result, formula) => {
      if (result.kind === 'literal') return /\p{L}/u.test(result.text);
      if (result.kind !== 'reference') return false;
      return this.#book
        .cellsOf(result, formula)
        .some(({ sheet, area }) => this.#book.sheets.get(sheet)?.holdsAny(area));
    });
  }

  #anyResult(root: Expression, from: Formula, passes: (result: Expression, formula: Formula) => boolean): boolean {
    const seen = new Set<Formula>();
    const pending: [Expression, Formula][] = [[root, from]];
    for (const [expression, formula] of pending) {
      if (passes(expression, formula)) return true;
      if (expression.kind === 'call') for (const result of resultsOf(expression)) pending.push([result, formula]);
      for (const definition of expression.kind === 'reference' ? this.#book.definitionsOf(expression) : []) {
        if (!seen.has(definition)) pending.push([this.parse(definition), definition]);
        seen.add(definition);
      }
    }
    return false;
  }
}
