import { chunks } from '../../../core/collections.ts';
import type { GlyphFacts } from '../content/font-traits.ts';
import type { SourceFont } from '../content/source-font.ts';
import type { PdfFile } from '../file/pdf-file.ts';
import { PdfWriter } from '../file/pdf-writer.ts';
import { dict, format } from '../file/values.ts';
import { PdfiumDocument } from './document.ts';
import type { Pdfium } from './library.ts';

// What a character code means takes encodings, CMaps and font programs to tell. PDFium knows them all, but does not
// say which codes a page's characters came from. So each code is printed in a scratch document, and read back.

const SIZE = 10;
const ROW_HEIGHT = 3 * SIZE;
const ROWS_A_PAGE = 400;
/** PDFium holds the fonts of a document until it is closed. */
const FONTS_A_DOCUMENT = 64;
/** PDFium's stand-in for a hyphen that ends a line. */
const LINE_END_HYPHEN = 2;

export async function probeFonts(file: PdfFile, fonts: readonly SourceFont[], scratchPath: string): Promise<void> {
  for (const batch of chunks(fonts, FONTS_A_DOCUMENT)) {
    const sheets = batch.flatMap((font) => [...chunks(font.codes, ROWS_A_PAGE)].map((codes) => ({ font, codes })));
    if (sheets.length === 0) continue;
    writeSheets(file, sheets, scratchPath);
    await PdfiumDocument.use(scratchPath, (document) => {
      for (const [index, { font, codes }] of sheets.entries()) {
        document.withPage(index, (page) => {
          const texts = textsOf(document.pdfium, page, font);
          for (const [row, code] of codes.entries()) font.learn(code, factsOf(document.pdfium, page, row, texts));
        });
      }
    });
  }
}

/** A row shows its code twice: where the second one lands tells how far the first advanced. */
function writeSheets(file: PdfFile, sheets: readonly { font: SourceFont; codes: string[] }[], path: string): void {
  const writer = new PdfWriter(file, path);
  try {
    const root = writer.reserve();
    const pages = sheets.map(({ font, codes }) => {
      const rows = codes.map(
        (bytes, row) => `1 0 0 1 0 ${row * ROW_HEIGHT} Tm ${`${format({ bytes })} Tj `.repeat(2)}`,
      );
      return writer.add(
        dict({
          Type: 'Page',
          Parent: root,
          MediaBox: [-1000, -1000, 1000, ROWS_A_PAGE * ROW_HEIGHT],
          Resources: dict({ Font: dict({ F: font.value }) }),
          Contents: writer.addStream(`BT /F ${SIZE} Tf ${rows.join('\n')} ET`),
        }),
      );
    });
    writer.put(root, { value: dict({ Type: 'Pages', Kids: pages, Count: pages.length }) });
    writer.finish(dict({ Root: writer.add(dict({ Type: 'Catalog', Pages: root })) }));
  } finally {
    writer.close();
  }
}

/** The text of each object on the page, by its handle. */
function textsOf({ api }: Pdfium, page: number, font: SourceFont): Map<number, string> {
  const texts = new Map<number, string>();
  const textPage = api.FPDFText_LoadPage(page);
  for (let index = 0, count = api.FPDFText_CountChars(textPage); index < count; index++) {
    if (api.FPDFText_IsGenerated(textPage, index) === 1) continue;
    const point = api.FPDFText_GetUnicode(textPage, index);
    // Without a mapping PDFium gives the code itself, which is a fair guess only in a one-byte font's ASCII range.
    const isUnmapped = api.FPDFText_HasUnicodeMapError(textPage, index) === 1;
    if (isUnmapped && (font.isComposite || point < 0x20 || point > 0x7e)) continue;
    const object = api.FPDFText_GetTextObject(textPage, index);
    texts.set(object, (texts.get(object) ?? '') + (point === LINE_END_HYPHEN ? '-' : String.fromCodePoint(point)));
  }
  api.FPDFText_ClosePage(textPage);
  return texts;
}

function factsOf(pdfium: Pdfium, page: number, row: number, texts: ReadonlyMap<number, string>): GlyphFacts {
  const { api } = pdfium;
  const [first, second] = [api.FPDFPage_GetObject(page, 2 * row), api.FPDFPage_GetObject(page, 2 * row + 1)];
  const baseline = row * ROW_HEIGHT;
  const [, , , , x = 0, y = 0] = pdfium.withFloats([0, 0, 0, 0, 0, baseline], (at) =>
    api.FPDFPageObj_GetMatrix(second, at),
  );
  const [left = 0, bottom = 0, right = 0, top = 0] = pdfium.withFloats([0, baseline, 0, baseline], (at) => {
    return api.FPDFPageObj_GetBounds(first, at, at + 4, at + 8, at + 12);
  });
  return {
    text: texts.get(first) ?? texts.get(second) ?? '',
    advance: (Math.abs(x) >= Math.abs(y - baseline) ? x : baseline - y) / SIZE,
    inkWidth: (right - left) / SIZE,
    ascent: (top - baseline) / SIZE,
    descent: (baseline - bottom) / SIZE,
  };
}
