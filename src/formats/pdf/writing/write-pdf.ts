import { type Content, plainText, sameContent } from '../../../core/segment.ts';
import { readScene } from '../content/read-scene.ts';
import type { Scene } from '../content/scene.ts';
import { SourceFonts } from '../content/source-font.ts';
import { pagesOf } from '../file/pages.ts';
import { PdfFile } from '../file/pdf-file.ts';
import { PdfWriter } from '../file/pdf-writer.ts';
import { titlesOf } from '../file/titles.ts';
import { dict, isRef, textString } from '../file/values.ts';
import { type Block, blocksOf, type Inset, type PageLayout, type Run, type Style } from '../layout/model.ts';
import { translatedRuns } from '../layout/text-flows.ts';
import type { Reporter, WriteRequest } from '../threads/calls.ts';
import { attributionBlock } from '../typeset/attribution.ts';
import { FontSet } from '../typeset/font-set.ts';
import { type SetBlock, setPage } from '../typeset/setting.ts';
import { Workspace } from '../workspace.ts';
import { PageWriter } from './page-writer.ts';

/** In points. Text that had to shrink below this is reported. */
const SMALLEST_LEGIBLE = 5;

export function writePdf(request: WriteRequest, reporter: Reporter): void {
  const { target, options, translations } = request;
  const workspace = new Workspace(request.folder);
  const fonts = new FontSet(target, options.fonts ?? []);
  const file = new PdfFile(workspace.plainPdf);
  const writer = new PdfWriter(file, request.output);
  try {
    const sourceFonts = new SourceFonts(file, workspace.loadGlyphs());
    const pageWriter = new PageWriter(file, writer, options.correctRotation !== false);
    const pages = pagesOf(file);
    for (const [index, page] of pages.entries()) {
      const { layout, texts } = textsOf(workspace.loadPage(index), request);
      if (texts.size > 0) {
        const scene = readScene(file, page, sourceFonts);
        const sets = setPage(layout, texts, { fonts, borrow: (character, style) => borrowed(scene, character, style) });
        reportCrowding(texts, sets, reporter);
        pageWriter.write(page, scene, layout, sets);
      }
      reporter.progress('pages written', index + 1, pages.length);
    }
    pageWriter.embedFonts();
    writeTitles(file, writer, translations);
    const [root, info] = [file.trailer.get('Root'), file.trailer.get('Info')];
    // The permissions are signed for the source's bytes, and make viewers complain of any others.
    if (isRef(root)) writer.put(root, { value: dict({ Lang: { bytes: target }, Perms: undefined }, file.catalog) });
    writer.finish(dict({ Root: root, Info: info, ID: file.trailer.get('ID') }));
  } finally {
    writer.close();
    file.close();
  }
}

/** What is to be set on a page. A block whose translation failed, or equals it, is not touched. */
function textsOf(
  layout: PageLayout,
  { translations, options }: WriteRequest,
): { layout: PageLayout; texts: Map<Block, readonly Run[]> } {
  const texts = new Map<Block, readonly Run[]>();
  for (const block of blocksOf(layout.regions)) {
    const { part } = block;
    const translation = part && translations[part.flow.index];
    if (translation && !sameContent(translation, part.flow.segment.content))
      texts.set(block, translatedRuns(part, translation));
  }
  if (!options.attribution?.trim()) return { layout, texts };
  const attribution = attributionBlock(options.attribution, layout);
  return {
    layout: { ...layout, regions: [...layout.regions, attribution] },
    texts: texts.set(attribution, attribution.runs),
  };
}

function borrowed({ glyphs }: Scene, character: string, { size, paint }: Style): Inset | undefined {
  const glyph = glyphs.find(
    ({ text, facts, visibility }) => text === character && facts.text === character && visibility === 'visible',
  );
  if (!glyph) return undefined;
  const scale = size / glyph.font.traits.em;
  const stamp = { font: glyph.font.value, code: glyph.code, paint, matrix: [scale, 0, 0, -scale, 0, 0] } as const;
  return { stamps: [stamp], bars: [], width: glyph.facts.advance * scale };
}

function reportCrowding(texts: ReadonlyMap<Block, unknown>, sets: readonly SetBlock[], reporter: Reporter): void {
  const scales = new Map(sets.map(({ block, scale }) => [block, scale]));
  for (const block of texts.keys()) {
    const [scale, id] = [scales.get(block), block.part?.flow.segment.id];
    const size = block.style.size * (scale ?? 0);
    if (scale === undefined)
      reporter.warn(
        'Its translation has no room on the page, so the source text was kept. Convert to docx to read it.',
        id,
        { code: 'text-overflow' },
      );
    else if (size < SMALLEST_LEGIBLE && scale < 0.8 && !block.isHidden) {
      reporter.warn(
        `Its translation had to shrink to ${size.toFixed(1)} pt, which is too small to read. Convert to docx to see it at full size.`,
        id,
        { code: 'text-overflow' },
      );
    }
  }
}

/** The titles are the last segments. */
function writeTitles(file: PdfFile, writer: PdfWriter, translations: readonly (Content | undefined)[]): void {
  const titles = titlesOf(file);
  for (const [at, { ref }] of titles.entries()) {
    const translation = translations[translations.length - titles.length + at];
    if (translation) writer.put(ref, { value: dict({ Title: textString(plainText(translation)) }, file.dict(ref)) });
  }
}
