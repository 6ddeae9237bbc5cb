import { childElements, textContent, type XmlElement, type XmlNode } from '../../kit/xml.ts';
import { ancestor, attribute } from '../../office/markup.ts';
import { type CellPosition, cellName } from '../../office/sheets/cells.ts';

/** A cell that holds a formula or text. */
export interface SheetCell {
  readonly element: XmlElement;
  readonly sheet: string;
  readonly position: CellPosition;
  /** How many rows and columns it stands for, since equal neighbours are written once. */
  readonly repeats: CellPosition;
  /** Such as `Prices!B7`. */
  readonly id: string;
  readonly formula: string | undefined;
  /** Its text, or its formula's result if that is text. */
  readonly text: string | undefined;
}

/** Finds the positions of cells, which ODF leaves to be counted. */
export class RowReader {
  #table: XmlElement | undefined;
  #row = 1;

  /** Takes each row in order. The rows of a table in a text or a chart have no such cells. */
  cellsOf(row: XmlElement): SheetCell[] {
    const table = ancestor(row, 'table');
    if (table?.parent?.localName !== 'spreadsheet') return [];
    if (table !== this.#table) [this.#table, this.#row] = [table, 1];
    const sheet = attribute(table, 'name') ?? '';
    const rows = countOf(row, 'number-rows-repeated');
    const cells: SheetCell[] = [];
    let column = 1;
    for (const element of childElements(row)) {
      const repeats = { row: rows, column: countOf(element, 'number-columns-repeated') };
      const [position, formula, text] = [{ row: this.#row, column }, attribute(element, 'formula'), textOf(element)];
      if (formula || text)
        cells.push({ element, sheet, position, repeats, id: cellName(sheet, position), formula, text });
      column += repeats.column;
    }
    this.#row += rows;
    return cells;
  }
}

function countOf(element: XmlElement, name: string): number {
  return Math.max(1, Number(attribute(element, name)) || 1);
}

function textOf(cell: XmlElement): string | undefined {
  if ((attribute(cell, 'value-type') ?? 'string') !== 'string') return undefined;
  return attribute(cell, 'string-value') ?? shownBy(cell);
}

/** A cell's text as its number format shows it, which may add to its value. */
export function shownBy(cell: XmlElement): string {
  return childElements(cell, 'p').map(shownText).join('\n');
}

function shownText(node: XmlNode): string {
  if (node.kind !== 'element') return textContent(node);
  if (node.localName === 's') return ' '.repeat(Math.min(countOf(node, 'c'), 1000));
  return { tab: '\t', 'line-break': '\n' }[node.localName] ?? node.children.map(shownText).join('');
}
