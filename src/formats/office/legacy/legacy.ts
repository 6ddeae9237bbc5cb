import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { InputError } from '../../../core/errors.ts';
import type { Format, Input, ReadContext } from '../../format.ts';
import { documentsOf } from '../../kit/documents.ts';
import { bytesInput, checkSize } from '../../kit/input.ts';
import { isZip, MAX_FILE_BYTES } from '../../kit/zip/archive.ts';
import { officeFormat } from '../office.ts';
import { mainStreamOf } from '../package/other-containers.ts';
import { CONVERSION_SECONDS, type Conversion, convert, findLibreOffice } from './libreoffice.ts';
import { isRtf, withoutLinkedPictures } from './rtf.ts';

/** By what a file holds: `rtf`, or the main stream of a file of Office 97–2003. */
const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  rtf: { filter: 'Rich Text Format', into: 'docx' },
  WordDocument: { filter: 'MS Word 97', into: 'docx' },
  Workbook: { filter: 'MS Excel 97', into: 'xlsx' },
  'PowerPoint Document': { filter: 'MS PowerPoint 97', into: 'pptx' },
};

/** By the source's hash. A file is read to plan, to translate and to merge, and a conversion takes seconds. */
const converted = new LRUCache<string, Uint8Array>({
  maxSize: MAX_FILE_BYTES,
  sizeCalculation: ({ length }) => length || 1,
  ttl: 10 * 60_000,
  ttlAutopurge: true,
});

/** Files of Office 97–2003 and RTF. LibreOffice converts them into the modern format, which is then translated. */
export function legacyFormat(into: string): Format {
  return {
    async *read(input, context) {
      checkSize(input, MAX_FILE_BYTES);
      const modern = await modernised(input, into, context);
      yield* documentsOf(officeFormat, bytesInput(input.name, modern), context);
    },
  };
}

/** What needs no conversion, or can have none, is left for the Office format to read or refuse. */
async function modernised(input: Input, into: string, { signal }: ReadContext): Promise<Uint8Array> {
  const file = input.name;
  const bytes = Buffer.from(await input.bytes());
  const kind = isRtf(bytes) ? 'rtf' : mainStreamOf(bytes);
  if (!kind && !isZip(bytes) && bytes.length > 0) {
    const reason = `it is cut short, or is no file of Office 97–2003 or RTF. Get a fresh copy, or open it and save it as .${into}.`;
    throw new InputError({ file }, reason, { code: 'damaged-file' });
  }
  const conversion = CONVERSIONS[kind ?? ''];
  if (conversion?.into !== into) return bytes;
  const program = await findLibreOffice();
  if (!program) {
    const format = isRtf(bytes) ? 'Rich Text Format' : `the old .${into.slice(0, -1)} format of Office 97–2003`;
    const reason = `it is in ${format}, which is read through LibreOffice. Install that, or save the file as .${into}.`;
    throw new InputError({ file }, reason, { code: 'wrong-format' });
  }
  const hash = createHash('sha256').update(bytes).digest('hex');
  const result =
    converted.get(hash) ??
    (await convert(program, isRtf(bytes) ? withoutLinkedPictures(bytes) : bytes, conversion, signal));
  if (result) {
    converted.set(hash, result);
    return result;
  }
  const reason = `LibreOffice cannot convert it: it is damaged, has a password, or takes more than ${CONVERSION_SECONDS} seconds. Open it, and save it as .${into}.`;
  throw new InputError({ file }, reason, { code: 'damaged-file' });
}
