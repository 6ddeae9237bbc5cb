import { join } from 'node:path';
import type { PSM, Worker } from 'tesseract.js';
import { UsageError } from '../../../core/errors.ts';
import { baseLanguage, languageName, scriptOf } from '../../../core/language.ts';
import { loadOptional } from '../../../core/optional.ts';
import type { Box } from '../geometry.ts';
import { packageFolder } from '../packages.ts';
import type { Raster } from './raster.ts';

export interface SeenWord extends Box {
  readonly text: string;
  readonly baseline: number;
  /** From 0 to 100. */
  readonly confidence: number;
  /** Those of the text layer that it was read from. */
  readonly glyphs: readonly number[];
}

export interface SeenLine {
  readonly words: readonly SeenWord[];
  readonly size: number;
}

/** Tesseract names its models by ISO 639-2 codes. */
const MODELS =
  `afr amh ara aze bel ben bod bos bul cat ces cym dan deu ell eng epo est eus fas fin fra gle glg guj heb hin hrv hun hye ind
  isl ita jpn kan kat kaz khm kir kor lao lat lav lit mal mar mkd mlt mon msa mya nep nld nor pan pol por pus ron rus sin slk slv
  spa sqi srp swa swe tam tel tgk tgl tha tur ukr urd uzb vie yid`.split(/\s+/);
const AUTOMATIC_LAYOUT = '3' as PSM;
const LSTM_ONLY = 1;
/** From ascender to descender, a line of type is this share of its size. */
const ROW_HEIGHT = 0.92;

function modelOf(language: string): string | undefined {
  const base = baseLanguage(language);
  if (base === 'zh') return scriptOf(language) === 'Hant' ? 'chi_tra' : 'chi_sim';
  return base === 'nb' || base === 'nn' ? 'nor' : MODELS.find((model) => new Intl.Locale(model).language === base);
}

/** Offline OCR. Its models come from installed packages, and are never downloaded. */
export class Recogniser {
  readonly #worker: Worker;

  private constructor(worker: Worker) {
    this.#worker = worker;
  }

  /** Throws `UsageError` if a package is missing. */
  static async start(language = 'en'): Promise<Recogniser> {
    const purpose = `Reading a scan in ${languageName(language)}`;
    const model = modelOf(language);
    if (!model)
      throw new UsageError(
        `${purpose} is not possible, as there is no OCR model for it. Give the file a text layer first.`,
        { code: 'ocr-unavailable' },
      );
    const packages = ['tesseract.js', `@tesseract.js-data/${model}`] as const;
    const { createWorker } = await loadOptional(() => import('tesseract.js'), purpose, packages);
    const folder = packageFolder(packages[1]);
    if (!folder)
      throw new UsageError(`${purpose} needs an optional package. Install it with: npm install ${packages[1]}`, {
        code: 'missing-package',
      });
    // Without a handler a fault would be thrown outside the promise that it also rejects.
    const worker = await createWorker(model, LSTM_ONLY, {
      langPath: join(folder, '4.0.0_best_int'),
      cacheMethod: 'none',
      errorHandler() {},
    });
    await worker.setParameters({ tessedit_pageseg_mode: AUTOMATIC_LAYOUT });
    return new Recogniser(worker);
  }

  async read(raster: Raster): Promise<SeenLine[]> {
    await this.#worker.setParameters({ user_defined_dpi: String(Math.max(70, Math.round(raster.scale * 72))) });
    const image = Buffer.concat([Buffer.from(`P5 ${raster.width} ${raster.height} 255\n`), raster.grey]);
    const { data } = await this.#worker.recognize(image, {}, { text: false, blocks: true });
    const lines = data.blocks?.flatMap(({ paragraphs }) => paragraphs.flatMap((paragraph) => paragraph.lines)) ?? [];
    return lines
      .filter(({ baseline }) => baseline.x1 - baseline.x0 > Math.abs(baseline.y1 - baseline.y0))
      .map(({ words, baseline: { y0, y1 }, rowAttributes }) => ({
        size: rowAttributes.rowHeight / ROW_HEIGHT / raster.scale,
        words: words.map(({ text, confidence, bbox }) => ({
          ...raster.toPoints({ left: bbox.x0, top: bbox.y0, right: bbox.x1, bottom: bbox.y1 }),
          text: text.trim(),
          confidence,
          glyphs: [],
          baseline: raster.area.top + (y0 + y1) / 2 / raster.scale,
        })),
      }));
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}
