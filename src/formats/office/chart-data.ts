import { InputError } from '../../core/errors.ts';
import type { RevisedPart } from '../kit/zip/package.ts';
import { OfficePackage } from './package/package.ts';
import type { Pass } from './pass.ts';
import { workbookReviser } from './sheets/workbook.ts';

/** For all of one file's embedded workbooks together. */
const MAX_UNPACKED_BYTES = 100 * 2 ** 20;

/**
 * A chart in a document or on a slide keeps its data in a workbook, and takes its labels from there again when it is
 * edited. So that workbook gets the translations that the file has already. Nothing is bought for it.
 */
export async function* reviseChartData(file: OfficePackage, pass: Pass): AsyncGenerator<RevisedPart> {
  if (pass.isReading) return;
  const embedded = file.withRole('chart', 'chartEx').flatMap((chart) => file.related(chart, 'package'));
  let allowance = MAX_UNPACKED_BYTES;
  for (const part of new Set(embedded)) {
    try {
      const workbook = await OfficePackage.open(file.bytes(part), part);
      allowance -= workbook.unpackedBytes;
      if (allowance < 0) throw new InputError({ file: part }, 'it is too large.', { code: 'file-too-large' });
      const bytes = await workbook.revise(workbookReviser(workbook)({ ...pass, locale: undefined, warn() {} }));
      if (bytes) yield { part, changed: true, chunks: () => [bytes] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      pass.warn("This chart's workbook cannot be translated, so editing its data brings the old labels back.", part, {
        code: 'left-untranslated',
      });
    }
  }
}
