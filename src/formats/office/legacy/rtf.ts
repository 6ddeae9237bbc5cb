/** Real instructions are short. A longer one is not looked into, and so not trusted. */
const LONGEST_INSTRUCTION = 8000;
const TOKEN = /\\'(?<hex>[\da-f]{2})|\\u(?<code>-?\d+) ?|\\(?<word>[a-z]+)-?\d* ?|\\.|./gis;
const LINKED_PICTURE = 'INCLUDEPICTURE';

export function isRtf(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 5) === String.raw`{\rtf`;
}

/**
 * LibreOffice reads the file that an RTF's linked picture names, whatever its settings say, so a server would give its
 * own pictures away. Such a field loses its instruction here, and keeps the picture that it last showed.
 */
export function withoutLinkedPictures(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const disarmed = text.replace(/(\\\*\s*)?\\fldinst(?![a-z])/gi, (whole, _star, at: number) => {
    const start = at + whole.length;
    return mayLinkPicture(text.slice(start, start + LONGEST_INSTRUCTION)) ? String.raw`\*\unlinked` : whole;
  });
  return Buffer.from(disarmed, 'latin1');
}

/** Groups and escapes can stand inside the field's name, so its letters are looked for in order, not side by side. */
function mayLinkPicture(instruction: string): boolean {
  let [depth, found] = [0, 0];
  for (const { 0: token, groups: { hex, code, word } = {} } of instruction.matchAll(TOKEN)) {
    if (token === '{') depth++;
    if (token === '}' && depth-- === 0) return false;
    const character = hex || code ? String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number(code)) : token;
    if (character === LINKED_PICTURE[found]) found++;
    if (found === LINKED_PICTURE.length || word === 'bin') return true;
  }
  return true;
}
