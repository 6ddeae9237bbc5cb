import type { Subset } from 'fontkit';
import { cached, chunks } from '../../../core/collections.ts';
import { shortHash } from '../../../core/hash.ts';
import type { PdfWriter } from '../file/pdf-writer.ts';
import { dict, format, type Ref, textString } from '../file/values.ts';
import { ASCENT, DESCENT } from '../layout/model.ts';
import type { ShapedGlyph, Typeface } from './typeface.ts';

interface Character {
  /** The glyph's number in the subset. */
  readonly glyph: number;
  readonly width: number;
  readonly text: string;
}

const SYMBOLIC_FLAG = 4;
const MAX_CMAP_ENTRIES = 100;

/** The glyphs of a typeface that a document uses. They are written once, when all pages are done. */
export class EmbeddedFont {
  readonly ref: Ref;
  readonly #typeface: Typeface;
  readonly #subset: Subset;
  /** By code. */
  readonly #characters: Character[] = [{ glyph: 0, width: 0, text: '' }];
  readonly #codes = new Map<string | number, string>();

  constructor(typeface: Typeface, ref: Ref) {
    this.ref = ref;
    this.#typeface = typeface;
    this.#subset = typeface.font.createSubset();
  }

  /**
   * A glyph's code, in hexadecimal. One that stands for several texts, as in Arabic, gets a code for each.
   * Only TrueType outlines allow that: with PostScript ones the code is the glyph's number.
   */
  encode({ id, text }: ShapedGlyph): string {
    const { isCompact } = this.#typeface;
    return cached(this.#codes, isCompact ? id : `${id} ${text}`, () => {
      const glyph = this.#subset.includeGlyph(id);
      const code = isCompact ? glyph : this.#characters.length;
      this.#characters[code] = { glyph, text, width: 1000 * this.#typeface.advanceOf(id) };
      return hex(code);
    });
  }

  write(writer: PdfWriter): void {
    const { font, isCompact } = this.#typeface;
    const name = `${this.#subsetTag()}+${font.postscriptName?.replace(/[^!-~]/g, '') ?? 'Font'}`;
    const program = this.#subset.encode();
    const { minX, minY, maxX, maxY } = font.bbox;
    const descriptor = dict({
      Type: 'FontDescriptor',
      FontName: name,
      Flags: SYMBOLIC_FLAG,
      ItalicAngle: font.italicAngle,
      StemV: 80,
      Ascent: 1000 * ASCENT,
      Descent: -1000 * DESCENT,
      CapHeight: 700,
      FontBBox: [minX, minY, maxX, maxY].map((value) => Math.round((1000 * value) / font.unitsPerEm)),
      [isCompact ? 'FontFile3' : 'FontFile2']: writer.addStream(
        program,
        dict(isCompact ? { Subtype: 'CIDFontType0C' } : { Length1: program.length }),
      ),
    });
    const glyphNumbers = Buffer.from(this.#characters.map(({ glyph }) => hex(glyph)).join(''), 'hex');
    const descendant = dict({
      Type: 'Font',
      Subtype: isCompact ? 'CIDFontType0' : 'CIDFontType2',
      BaseFont: name,
      CIDSystemInfo: dict({ Registry: { bytes: 'Adobe' }, Ordering: { bytes: 'Identity' }, Supplement: 0 }),
      FontDescriptor: writer.add(descriptor),
      W: [0, this.#characters.map(({ width }) => Math.round(width))],
      CIDToGIDMap: isCompact ? undefined : writer.addStream(glyphNumbers),
    });
    const value = dict({
      Type: 'Font',
      Subtype: 'Type0',
      BaseFont: name,
      Encoding: 'Identity-H',
      DescendantFonts: [writer.add(descendant)],
      ToUnicode: writer.addStream(this.#toUnicode()),
    });
    writer.put(this.ref, { value });
  }

  /** Six capitals that tell this subset from others of the font. */
  #subsetTag(): string {
    const hash = shortHash([...this.#codes.keys()].join());
    return String.fromCharCode(...[...hash.slice(0, 6)].map((letter) => 65 + (letter.charCodeAt(0) % 26)));
  }

  #toUnicode(): string {
    const entries = this.#characters.flatMap(({ text }, code) => {
      return text ? `<${hex(code)}> ${format({ bytes: textString(text).bytes.slice(2) })}` : [];
    });
    return [
      '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
      '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
      '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
      '1 begincodespacerange <0000> <ffff> endcodespacerange',
      ...[...chunks(entries, MAX_CMAP_ENTRIES)].map(
        (some) => `${some.length} beginbfchar\n${some.join('\n')}\nendbfchar`,
      ),
      'endcmap CMapName currentdict /CMap defineresource pop end end',
    ].join('\n');
  }
}

function hex(value: number): string {
  return value.toString(16).padStart(4, '0');
}
