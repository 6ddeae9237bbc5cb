import { BoxIndex } from '../box-index.ts';
import { tooMuchContent } from '../file/filters.ts';
import type { Page } from '../file/pages.ts';
import type { PdfFile } from '../file/pdf-file.ts';
import { isRef, type Value } from '../file/values.ts';
import { apply, pointBox } from '../geometry.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import { initialState } from './graphics-state.ts';
import { Interpreter, type Stage } from './interpreter.ts';
import type { Scene } from './scene.ts';
import type { SourceFonts } from './source-font.ts';

export function readScene(file: PdfFile, page: Page, fonts: SourceFonts): Scene {
  const stage: Stage = {
    file,
    fonts,
    glyphs: [],
    shapes: [],
    openForms: new Set(),
    bytesRead: 0,
    isOff: layerTest(file),
  };
  const stream = new Interpreter(
    stage,
    contentOf(file, page),
    file.dict(page.entries, 'Resources'),
    initialState(page.toView, page.view),
  ).run();
  const scene = { stream, glyphs: stage.glyphs, shapes: stage.shapes };
  markCovered(scene);
  return scene;
}

function contentOf(file: PdfFile, page: Page): string {
  const contents = page.entries.get('Contents');
  const parts: string[] = [];
  let length = 0;
  for (const part of Array.isArray(file.resolve(contents)) ? file.list(contents) : [contents]) {
    const source = file.content(part);
    length += source.length;
    if (length > MAX_PAGE_BYTES) throw tooMuchContent();
    parts.push(source);
  }
  return parts.join('\n');
}

/** Whether optional content is off when the document opens. */
function layerTest(file: PdfFile): Stage['isOff'] {
  const numberOf = (layer: Value | undefined): number | undefined => (isRef(layer) ? layer.ref : undefined);
  const off = new Set(file.list(file.catalog, 'OCProperties', 'D', 'OFF').filter(isRef).map(numberOf));
  return (layer) => {
    const members = file.dict(layer).get('OCGs');
    const layers = Array.isArray(file.resolve(members)) ? file.list(members) : [members ?? layer];
    return layers.length > 0 && layers.every((member) => off.has(numberOf(member)));
  };
}

/** A translation is drawn last, so text that was painted over, perhaps to redact it, must not get one. */
function markCovered({ glyphs, shapes }: Scene): void {
  const covers = shapes.filter(
    ({ isOpaque, kind, after }) => isOpaque && after > 0 && (kind === 'fill' || kind === 'image'),
  );
  if (covers.length === 0) return;
  const index = new BoxIndex(covers);
  for (const [at, glyph] of glyphs.entries()) {
    if (glyph.visibility === 'absent') continue;
    const centre = pointBox(...apply(glyph.matrix, glyph.facts.advance / 2, glyph.facts.ascent / 2));
    const above = index.within(centre).filter(({ after }) => after > at);
    if (above.length > 0) glyph.visibility = above.some(({ kind }) => kind === 'fill') ? 'absent' : 'hidden';
  }
}
