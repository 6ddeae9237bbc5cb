const STRING = /"((?:[^"]|"")*)"/g;
const STRING_OR_REFERENCE =
  /"(?:[^"]|"")*"|\[((?:'(?:[^']|'')*'|[^\]'])*)\]|\b(?:COM\.MICROSOFT\.|ORG\.\w+\.)?([A-Z][A-Z\d.]*)(?=\()/g;
const CORNER = /\$?('(?:[^']|'')*'|[^.:']*)\.([$A-Z\d]+|#REF!)/g;

/** Functions of LibreOffice alone that read a text's letters, as Excel's SUBSTITUTE does. */
const SPELLERS = new Set(['REGEX', 'ROT13']);

/** An OpenFormula expression in Excel's syntax, as far as tracing its texts needs. */
export function excelFormula(formula: string): string {
  return formula.replace(/^(?:\w+:)?=?/, '').replace(STRING_OR_REFERENCE, (whole, address?: string, name?: string) => {
    if (name) return SPELLERS.has(name) ? 'SUBSTITUTE' : name;
    return address === undefined ? whole : excelReference(address);
  });
}

/** `$Prices.$A$1:.$B$9` becomes `'Prices'!$A$1:$B$9`. */
export function excelReference(address: string): string {
  if (address.includes("'#")) return '[1]Elsewhere!A1';
  const corners = [...address.matchAll(CORNER)];
  const sheets = [...new Set(corners.flatMap(([, sheet]) => sheet?.replace(/^'|'$/g, '') || []))];
  const cells = corners.map(([, , cell]) => cell).join(':');
  return sheets.length > 0 ? `'${sheets.join(':')}'!${cells}` : cells;
}

/** The strings that are written out in a formula or a condition. */
export function stringsIn(expression: string): string[] {
  return Array.from(expression.matchAll(STRING), ([, text = '']) => text.replaceAll('""', '"'));
}
