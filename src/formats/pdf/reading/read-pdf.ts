import { closeSync, existsSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { formatCount } from '../../../core/numbers.ts';
import { readScene } from '../content/read-scene.ts';
import { SourceFonts } from '../content/source-font.ts';
import { type Page, pagesOf } from '../file/pages.ts';
import { PdfFile } from '../file/pdf-file.ts';
import { titlesOf } from '../file/titles.ts';
import { analyse } from '../layout/analyse.ts';
import { Vocabulary } from '../layout/hyphenation.ts';
import { TextFlows } from '../layout/text-flows.ts';
import { MAX_PAGES } from '../limits.ts';
import { PdfiumDocument } from '../pdfium/document.ts';
import { probeFonts } from '../pdfium/glyph-probe.ts';
import { damaged, Refusal } from '../refusal.ts';
import type { Reading, ReadRequest, Reporter } from '../threads/calls.ts';
import { Workspace } from '../workspace.ts';
import { PageReader } from './page-reader.ts';

/** How far into a file its header may start. */
const HEADER_REACH = 1024;
/** Saving through PDFium mends many small faults, but takes as much memory as the file. A large one is spared it if it can be. */
const LARGE_BYTES = 16 * 2 ** 20;

export async function readPdf(request: ReadRequest, reporter: Reporter): Promise<Reading> {
  const workspace = new Workspace(request.folder);
  // A font that cannot be used is refused before anything is paid for.
  for (const path of request.options.fonts ?? []) (await import('../typeset/font-set.ts')).loadUserFont(path);
  const count = await savePlain(workspace, reporter);
  const file = new PdfFile(workspace.plainPdf);
  const reader = new PageReader(file, workspace.plainPdf, request, reporter);
  try {
    const pages = pagesOf(file);
    if (pages.length === 0) throw damaged('it has no pages');
    if (pages.length < count) throw damaged(`only ${pages.length} of its ${count} pages are there`);
    checkPageCount(pages.length);
    const fonts = await learnFonts(file, pages, workspace, reporter);
    const vocabulary = new Vocabulary();
    const flows = new TextFlows(vocabulary);
    for (const [index, page] of pages.entries()) {
      const { correction, ...matter } = await reader.read(page, index, readScene(file, page, fonts));
      const complete = flows.push({ ...analyse(matter, vocabulary), index, correction });
      if (complete) workspace.savePage(complete);
      reporter.progress('pages read', index + 1, pages.length);
    }
    const last = flows.push(undefined);
    if (last) workspace.savePage(last);
    reader.reportUnread(flows.segments.length > 0);
    if (file.get(file.catalog, 'NeedsRendering') === true)
      reporter.warn(
        'It is an XFA form, whose real text is not on its pages. Print it to a new PDF, and translate that.',
        undefined,
        { code: 'left-untranslated' },
      );
    const titles = request.options.convertTo ? [] : titlesOf(file).map(({ id, text }) => ({ id, content: [text] }));
    return { segments: [...flows.segments, ...titles], pages: pages.length };
  } finally {
    await reader.close();
    file.close();
  }
}

/** Gives the number of pages that the file claims. */
async function savePlain({ sourcePdf, plainPdf }: Workspace, reporter: Reporter): Promise<number> {
  const head = Buffer.alloc(HEADER_REACH + '%PDF'.length);
  const descriptor = openSync(sourcePdf, 'r');
  const length = readSync(descriptor, head);
  closeSync(descriptor);
  if (length === 0) throw new Refusal('it is empty. Download or export it again.', { code: 'damaged-file' });
  if (!head.includes('%PDF'))
    throw new Refusal('it is not a PDF, whatever its name says.', {
      code: 'wrong-format',
      hint: {
        option: 'format',
        text: 'Give its real format with {option}.',
        otherwise: 'Give it the extension of its real format.',
      },
    });
  const mayBeUsedAsItIs = statSync(sourcePdf).size > LARGE_BYTES && head.indexOf('%PDF') === 0;
  const count = await PdfiumDocument.use(sourcePdf, (document) => {
    checkPageCount(document.pageCount);
    if (document.isEncrypted)
      reporter.warn('It is encrypted to restrict its use. The translation is not.', undefined, {
        code: 'protection-lost',
      });
    if (document.isSigned)
      reporter.warn('It has signature fields. No signature holds for the translation.', undefined, {
        code: 'protection-lost',
      });
    if (!mayBeUsedAsItIs || document.isEncrypted || document.neededRepair) document.savePlain(plainPdf);
    return document.pageCount;
  });
  if (existsSync(plainPdf)) rmSync(sourcePdf);
  else renameSync(sourcePdf, plainPdf);
  return count;
}

function checkPageCount(count: number): void {
  const [pages, limit] = [count, MAX_PAGES].map(formatCount);
  if (count > MAX_PAGES)
    throw new Refusal(`it has ${pages} pages, and the limit is ${limit}. Split it into smaller files.`, {
      code: 'file-too-large',
    });
}

/** A first pass over the pages finds the codes that they use. */
async function learnFonts(
  file: PdfFile,
  pages: readonly Page[],
  workspace: Workspace,
  reporter: Reporter,
): Promise<SourceFonts> {
  const fonts = new SourceFonts(file);
  for (const [index, page] of pages.entries()) {
    try {
      readScene(file, page, fonts);
    } catch (error) {
      throw error instanceof Refusal ? error.onPage(index + 1) : error;
    }
    reporter.progress('pages opened', index + 1, pages.length);
  }
  await probeFonts(file, fonts.all, workspace.probePdf);
  workspace.saveGlyphs(fonts.known);
  return fonts;
}
