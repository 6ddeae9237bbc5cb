import type { Cell } from './records.ts';

const FORMULA_START = /^\s*([=+\-@＝＋－＠])/;
/** What a formula needs to call a function or another program. */
const CALL = /\w\(|\|/;

export function isFormula(value: string): boolean {
  return value.startsWith('=');
}

/** A translation as a cell, in the style of the one it replaces. */
export function writeCell(translation: string, source: Cell, written: string, delimiter: string): string {
  const text = withoutFormula(translation, source.value);
  if (source.quoted) return written.replace(/".*"/s, () => quoted(text));
  const unbroken = delimiter === '\t' ? text.replace(/[\t\r\n]+/g, ' ') : text;
  // A spreadsheet that expects another separator would begin a cell after it.
  const hidesFormula = delimiter !== '\t' && /[,;\t][=+\-@]/.test(unbroken);
  const needsQuotes =
    unbroken.includes(delimiter) || /[\r\n]/.test(unbroken) || hasStrayQuote(unbroken, source.value) || hidesFormula;
  return needsQuotes ? quoted(unbroken) : unbroken;
}

/** The translation, after an apostrophe if a spreadsheet would otherwise take it for a formula. */
export function withoutFormula(translation: string, source: string): string {
  return startsFormula(translation, source) ? `'${translation}` : translation;
}

/** A list item's dash or a handle's @ may stay, since the source had it, unless the translation holds a call. */
function startsFormula(translation: string, source: string): boolean {
  const sign = FORMULA_START.exec(translation)?.[1];
  if (!sign) return false;
  return sign !== FORMULA_START.exec(source)?.[1] || CALL.test(translation);
}

/** Quotes may stay bare where the source's were, since such a file is read by something that takes them for text. */
function hasStrayQuote(translation: string, source: string): boolean {
  return [/"/, /^\s*"/].some((quote) => quote.test(translation) && !quote.test(source));
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
