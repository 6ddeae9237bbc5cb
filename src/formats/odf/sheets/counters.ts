import { cached } from '../../../core/collections.ts';
import type { CellPosition } from '../../office/sheets/cells.ts';
import { type Book, type Formula, fold } from '../../office/sheets/formulas/book.ts';
import { type Reference, tokensOf } from '../../office/sheets/formulas/syntax.ts';
import { Grid } from '../../office/sheets/grid.ts';

/**
 * The cells whose whole formula is the length of one other cell, as stand beside texts that have a limit. Such a count
 * is meant to follow its text, so it is no reason to leave the text untranslated, unless another formula reads it.
 */
export class Counters {
  readonly #sheets = new Map<string, Grid<Formula>>();
  readonly #all = new Set<Formula>();

  see(formula: Formula, position: CellPosition): void {
    if (!/^LEN\(\$?[A-Z]+\$?\d+\)$/.test(formula.text)) return;
    this.#all.add(formula);
    cached(this.#sheets, fold(formula.sheet ?? ''), () => new Grid<Formula>()).add(position, formula);
  }

  /** The text that each counter counts, of those that no formula reads. */
  unread(book: Book, formulas: readonly Formula[]): Map<Formula, string> {
    const unread = new Set(this.#all);
    for (const formula of unread.size > 0 ? [...formulas, ...[...book.names.values()].flat()] : []) {
      for (const { sheet, area } of referencesOf(formula).flatMap((reference) => book.cellsOf(reference, formula))) {
        for (const counter of this.#sheets.get(sheet)?.take(area, 'read') ?? []) unread.delete(counter);
      }
    }
    const counted = new Map<Formula, string>();
    for (const counter of unread) {
      for (const { sheet, area } of referencesOf(counter).flatMap((reference) => book.cellsOf(reference, counter))) {
        const [cell] = [...(book.sheets.get(sheet)?.take(area, 'counted') ?? [])];
        if (typeof cell === 'string') counted.set(counter, cell);
      }
    }
    return counted;
  }
}

function referencesOf({ text }: Formula): Reference[] {
  return [...tokensOf(text)].filter((token): token is Reference => token.kind === 'reference');
}
