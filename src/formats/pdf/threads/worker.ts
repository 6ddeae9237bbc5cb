import type { CallContext } from '../../../core/threads/protocol.ts';
import { serveCalls } from '../../../core/threads/serve.ts';
import type { PdfCalls, PdfEvent, Reporter } from './calls.ts';

function reporterOf({ emit }: CallContext<PdfEvent>): Reporter {
  return { warn: (...warn) => emit({ warn }), progress: (...progress) => emit({ progress }) };
}

serveCalls<PdfEvent>({
  async read(request, context) {
    const { readPdf } = await import('../reading/read-pdf.ts');
    return readPdf(request, reporterOf(context));
  },
  async write(request, context) {
    const reporter = reporterOf(context);
    if (request.options.convertTo === 'docx')
      await (await import('../docx/write-docx.ts')).writeDocx(request, reporter);
    else (await import('../writing/write-pdf.ts')).writePdf(request, reporter);
  },
} satisfies PdfCalls);
