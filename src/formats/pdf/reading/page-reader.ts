import type { DiagnosticDetails } from '../../../core/diagnostics.ts';
import { UsageError } from '../../../core/errors.ts';
import type { Scene } from '../content/scene.ts';
import { annotationsOf, type Page } from '../file/pages.ts';
import type { PdfFile } from '../file/pdf-file.ts';
import { isBytes } from '../file/values.ts';
import { transformBox, union } from '../geometry.ts';
import type { PageMatter } from '../layout/analyse.ts';
import { type Frame, framesOf } from '../layout/letters.ts';
import { type Correction, textOf } from '../layout/model.ts';
import { renderPage } from '../pdfium/render.ts';
import { uprightOf } from '../scan/correction.ts';
import { Recogniser } from '../scan/recogniser.ts';
import { type Camera, looksLikePaper, readImage, type Scan } from '../scan/scan.ts';
import { coverShadows, readTextLayer } from '../scan/text-layer.ts';
import type { ReadRequest, Reporter } from '../threads/calls.ts';
import { kindOf, STAMP_GLYPHS } from './page-kind.ts';

export interface ReadPage extends PageMatter {
  readonly correction?: Correction;
}

/** Finds a page's words wherever they are: in its content, in a text layer, or only in its image. */
export class PageReader {
  readonly #file: PdfFile;
  readonly #path: string;
  readonly #request: ReadRequest;
  readonly #reporter: Reporter;
  readonly #unread: number[] = [];
  readonly #seenImages = new Set<number | undefined>();
  #recogniser: Recogniser | UsageError | undefined;

  constructor(file: PdfFile, path: string, request: ReadRequest, reporter: Reporter) {
    this.#file = file;
    this.#path = path;
    this.#request = request;
    this.#reporter = reporter;
  }

  async read(page: Page, index: number, scene: Scene): Promise<ReadPage> {
    const kind = kindOf(scene, page.view, this.#seenImages);
    for (const { image } of scene.shapes) this.#seenImages.add(image);
    const camera: Camera = (shot) => renderPage(this.#path, index, { ...shot, withText: kind === 'garbled' });
    const warn = (message: string, details: DiagnosticDetails): void =>
      this.#reporter.warn(message, `page ${index + 1}`, details);
    const { removeShadows = true, ocr = true } = this.#request.options;
    if (kind === 'layered' && ocr) {
      return this.#matterOf(page, index, scene, await readTextLayer(scene.glyphs, page.view, camera));
    }
    if (kind === 'layered')
      warn('Its words are an image, which was left as it is. Only its hidden text layer is translated.', {
        code: 'left-untranslated',
      });
    const matter = this.#matterOf(page, index, scene);
    if (kind === 'native' || kind === 'layered') return matter;
    if (kind === 'backed' || kind === 'stamped') {
      const hasShadows = removeShadows && (await coverShadows(matter.frames, page.view, camera));
      if (hasShadows || kind === 'backed' || !(await looksLikePaper(page.view, camera))) return matter;
    }
    const recogniser = await this.#startRecogniser();
    if (!recogniser) this.#unread.push(index + 1);
    const scan = recogniser && (await readImage(page.view, camera, recogniser));
    // With so few words in it, the image is an illustration to the page's own text.
    if (!scan || (kind === 'stamped' && textOf(scan.letters).length < STAMP_GLYPHS)) return matter;
    if (scan.isDoubtful)
      warn('Its scan is hard to read, so words may be wrong or missed.', {
        code: 'uncertain-scan',
        hint: {
          option: 'from',
          text: 'Check {option}, or scan it again at 300 dpi.',
          otherwise: 'Scan it again at 300 dpi.',
        },
      });
    return this.#matterOf(page, index, kind === 'garbled' ? { ...scene, glyphs: [] } : scene, scan);
  }

  /** A document with nothing else to translate fails for want of OCR. Any other is only warned of. */
  reportUnread(hasText: boolean): void {
    const [first] = this.#unread;
    const missing = this.#recogniser instanceof UsageError ? this.#recogniser : undefined;
    if (missing && !hasText) throw missing;
    if (first === undefined) {
      if (!hasText) this.#reporter.warn('No text was found in it.', undefined, { code: 'no-text' });
      return;
    }
    const pages = this.#unread.length > 1 ? `${this.#unread.length} pages, from page ${first} on,` : `page ${first}`;
    this.#reporter.warn(
      `Any words in the images of ${pages} are not translated. ${missing?.message ?? 'OCR is turned off.'}`,
      undefined,
      { code: 'left-untranslated' },
    );
  }

  async close(): Promise<void> {
    if (this.#recogniser instanceof Recogniser) await this.#recogniser.close();
  }

  async #startRecogniser(): Promise<Recogniser | undefined> {
    if (this.#request.options.ocr === false) return undefined;
    this.#recogniser ??= await Recogniser.start(this.#request.source).catch((error: unknown) => {
      if (error instanceof UsageError) return error;
      throw error;
    });
    return this.#recogniser instanceof Recogniser ? this.#recogniser : undefined;
  }

  #matterOf(page: Page, index: number, scene: Scene, scan?: Scan): ReadPage {
    const { matrix, view } = uprightOf(page.view, scan?.correction);
    const annotations = annotationsOf(this.#file, page).map((annotation) => ({
      ...annotation,
      ...transformBox(annotation, matrix),
    }));
    const links = annotations.flatMap(({ kind, entries, group: annotation, ...box }) => {
      const uri = this.#file.get(entries, 'A', 'URI');
      return kind === 'Link'
        ? { ...box, link: { page: index, annotation, uri: isBytes(uri) ? uri.bytes : undefined } }
        : [];
    });
    const fixtures = annotations
      .filter(({ kind }) => kind === 'Widget' || kind === 'FreeText')
      .map((box) => union([box]));
    const frames = framesOf(scene.glyphs, matrix);
    if (!scan) return { view, frames, shapes: scene.shapes, links, fixtures };
    return { view, frames: withScan(frames, scan), shapes: scan.shapes, links, fixtures, correction: scan.correction };
  }
}

function withScan(frames: readonly Frame[], { letters }: Scan): Frame[] {
  const read = new Set(letters.flatMap(({ glyphs }) => glyphs));
  const rest = frames.map((frame) => ({
    ...frame,
    letters: frame.letters.filter(({ glyphs }) => !read.has(glyphs[0] ?? -1)),
  }));
  return [{ angle: 0, letters: [...letters] }, ...rest.filter((frame) => frame.letters.length > 0)];
}
