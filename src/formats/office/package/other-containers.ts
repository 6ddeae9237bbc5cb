import { InputError } from '../../../core/errors.ts';
import { isZip } from '../../kit/zip/archive.ts';

const COMPOUND_FILE = 'd0cf11e0a1b11ae1';

/** Encrypted files and those of Office 97–2003 share one container. The names of its streams tell them apart. */
const STREAMS: readonly (readonly [stream: string, reason: string, code?: string])[] = [
  ['EncryptedPackage', 'it is encrypted. Open it with its password, and save a copy without one.', 'encrypted-file'],
  ['PowerPoint Document', oldFormat('PowerPoint', 'ppt')],
  ['WordDocument', oldFormat('Word', 'doc')],
  ['Workbook', oldFormat('Excel', 'xls')],
];

function oldFormat(application: string, extension: string): string {
  return (
    `it is in the old .${extension} format of ${application} 97–2003. Save it as .${extension}x, ` +
    `or convert it with "soffice --convert-to ${extension}x FILE".`
  );
}

function isCompoundFile(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 8) === COMPOUND_FILE;
}

/** The stream that says what a compound file is. A file can embed others, whose streams are listed after its own. */
export function mainStreamOf(bytes: Buffer): string | undefined {
  if (!isCompoundFile(bytes)) return undefined;
  const found = STREAMS.map(([stream]) => ({ stream, at: bytes.indexOf(`${stream}\0`, 0, 'utf16le') }));
  return found.filter(({ at }) => at >= 0).sort((a, b) => a.at - b.at)[0]?.stream;
}

/** Says what a file is, where it is not the zip archive that its name promises. */
export function refuseOtherContainers(bytes: Buffer, file: string): void {
  if (isZip(bytes)) return;
  if (bytes.length === 0)
    throw new InputError({ file }, 'it is empty. Check that it was saved or copied whole.', { code: 'damaged-file' });
  if (isCompoundFile(bytes)) {
    const [, reason, code = 'wrong-format'] = STREAMS.find(([stream]) => stream === mainStreamOf(bytes)) ?? [];
    const unknown = 'it is in an old binary Office format. Save it as .docx, .pptx or .xlsx.';
    throw new InputError({ file }, reason ?? unknown, { code });
  }
  throw new InputError(
    { file },
    'it is not a Word, PowerPoint or Excel file: it does not begin as a zip archive. ' +
      'Give it the extension of its real format, or open it in Office and save it again.',
    { code: 'wrong-format' },
  );
}
