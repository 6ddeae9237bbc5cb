import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { child, relationshipId } from '../markup.ts';
import type { OfficePackage } from '../package/package.ts';
import { TextList } from '../text-list.ts';

export interface Sheet {
  readonly name: string;
  readonly part: string;
}

/** Both count from one. */
export interface CellPosition {
  readonly row: number;
  readonly column: number;
}

/** In the order of their tabs, chart sheets included. */
export function readSheets(workbook: OfficePackage): Sheet[] {
  const parts = new Map(workbook.relationshipsOf(workbook.mainPart).map(({ id, part }) => [id, part]));
  const sheets: Sheet[] = [];
  workbook.read(workbook.mainPart, {
    'x:sheet': (sheet) => {
      const part = parts.get(relationshipId(sheet) ?? '');
      if (part) sheets.push({ name: decodeEscapes(sheet.attributes.name ?? ''), part });
    },
  });
  return sheets;
}

export function readSharedStrings(
  workbook: OfficePackage,
  onItem?: (item: XmlElement, number: number) => void,
): TextList {
  const strings = new TextList();
  for (const part of workbook.related(workbook.mainPart, 'sharedStrings')) {
    workbook.read(part, {
      si: (item) => {
        onItem?.(item, strings.length);
        strings.push(stringOf(item));
      },
    });
  }
  return strings;
}

/** The text of a plain or rich string, without its phonetic guides. */
export function stringOf(holder: XmlElement): string {
  const texts = childElements(holder).map((inner) => {
    const text = inner.localName === 'r' ? child(inner, 't') : inner;
    return text?.localName === 't' ? textContent(text) : '';
  });
  return decodeEscapes(texts.join(''));
}

/** A cell's text, or undefined if it holds a number, a truth value, an error or nothing. */
export function textOfCell(cell: XmlElement, sharedStrings: TextList): string | undefined {
  const inline = child(cell, 'is');
  if (inline) return stringOf(inline);
  const value = child(cell, 'v');
  if (value && cell.attributes.t === 's') return sharedStrings.at(Number.parseInt(textContent(value), 10));
  return value && cell.attributes.t === 'str' ? decodeEscapes(textContent(value)) : undefined;
}

/** Follows a sheet's cells in order, since a cell or a row may leave out its position. */
export class CellCursor {
  #rowElement: XmlElement | undefined;
  #row = 0;
  #column = 0;

  advance(cell: XmlElement): CellPosition {
    if (cell.parent !== this.#rowElement) {
      this.#rowElement = cell.parent;
      this.#row = Number(cell.parent?.attributes.r ?? this.#row + 1);
      this.#column = 0;
    }
    const [, letters, digits] = /^([A-Z]+)(\d+)$/i.exec(cell.attributes.r ?? '') ?? [];
    this.#column = letters ? columnNumber(letters) : this.#column + 1;
    if (digits) this.#row = Number(digits);
    return { row: this.#row, column: this.#column };
  }
}

export function columnNumber(letters: string): number {
  return [...letters.toUpperCase()].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
}

/** Such as `Prices!B7`. */
export function cellName(sheet: string, { row, column }: CellPosition): string {
  let letters = '';
  for (let rest = column; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${sheet}!${letters}${row}`;
}

/** Workbooks write a character that XML cannot hold as `_x000D_`. */
const ESCAPE = /_x([\dA-Fa-f]{4})_/g;

export function decodeEscapes(text: string): string {
  const decoded = text.replace(ESCAPE, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
  // Half a character cannot be stored or sent.
  return decoded === text ? text : decoded.replace(/\p{Surrogate}/gu, '\uFFFD');
}

/** Changes an escaped text. Each character that was escaped is escaped again in the same way. */
export function changeEscaped(written: string, change: (text: string) => string): string {
  const text = decodeEscapes(written);
  const changed = change(text);
  return changed === text ? written : escapeLike(written, changed);
}

export function escapeLike(written: string, text: string): string {
  let escaped = text.replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_');
  for (const code of new Set(written.match(ESCAPE))) {
    const character = decodeEscapes(code);
    if (/\W/.test(character)) escaped = escaped.replaceAll(character, code);
  }
  return escaped;
}
