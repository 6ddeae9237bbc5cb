import type { Diagnostic } from '../../core/diagnostics.ts';
import { InputError } from '../../core/errors.ts';
import type { Format, ReadContext } from '../format.ts';
import { checkSize } from '../kit/input.ts';
import { STRING_SYNTAXES } from '../kit/placeholders.ts';
import { MAX_FILE_BYTES } from '../kit/zip/archive.ts';
import { Catalogue } from './catalogue.ts';
import { reviseChartData } from './chart-data.ts';
import { OfficePackage } from './package/package.ts';
import type { Reviser } from './pass.ts';
import { workbookReviser } from './sheets/workbook.ts';
import { presentationReviser } from './slides/presentation.ts';
import { wordReviser } from './word/word.ts';

/** What a user should know of a file that has a part in one of these roles. */
const CAVEATS: Readonly<Record<string, Pick<Diagnostic, 'code' | 'message'>>> = {
  origin: {
    code: 'protection-lost',
    message: 'Its digital signature does not hold for the translation. Sign the translation again.',
  },
  vbaProject: {
    code: 'left-untranslated',
    message: 'Its macros are copied unchanged. Check any that look for text in the file.',
  },
  aFChunk: {
    code: 'left-untranslated',
    message: 'It imports text in another format, which is not translated. Save it again in Word to merge that text in.',
  },
};

/** Word, PowerPoint and Excel files. The content decides which, so a wrong extension does no harm. */
export const officeFormat: Format = {
  async *read(input, context) {
    checkSize(input, MAX_FILE_BYTES);
    const bytes = await input.bytes();
    const file = await OfficePackage.open(bytes, input.name);
    file.verify();
    for (const [role, { code, message }] of Object.entries(CAVEATS)) {
      if (file.withRole(role).length > 0) context.warn(message, undefined, { code });
    }
    const reviser = reviserOf(file, context);
    const catalogue = new Catalogue(file.rootOf(file.mainPart) === 'workbook' ? STRING_SYNTAXES : undefined);
    await file.revise(reviser(catalogue.collecting(context)));
    yield* catalogue.documents(pagesOf(file), async (pass) => (await file.revise(reviser(pass))) ?? bytes);
  },
};

function reviserOf(file: OfficePackage, { options }: ReadContext): Reviser {
  const root = file.rootOf(file.mainPart);
  if (root === 'workbook') return workbookReviser(file, options.sheetNames);
  if (root !== 'document' && root !== 'presentation') {
    const reason =
      'it holds no Word document, PowerPoint presentation or Excel workbook. Check that it is the right file.';
    throw new InputError({ file: file.file }, reason, { code: 'wrong-format' });
  }
  const reviser = root === 'document' ? wordReviser(file) : presentationReviser(file);
  return async function* (pass) {
    yield* reviser(pass);
    yield* reviseChartData(file, pass);
  };
}

/** Its slides, its sheets, or the pages that Word last counted. */
function pagesOf(file: OfficePackage): number | undefined {
  let pages = file.withRole('slide', 'worksheet', 'chartsheet').length;
  for (const part of pages ? [] : file.related('', 'extended-properties')) {
    pages = Number(/<(?:\w+:)?Pages>(\d+)/.exec(Buffer.from(file.bytes(part)).toString())?.[1]);
  }
  return pages || undefined;
}
