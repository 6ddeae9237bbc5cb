import type { DiagnosticDetails } from '../../../core/diagnostics.ts';
import { InputError, UsageError } from '../../../core/errors.ts';
import { canonicalEncoding, type Source } from './decoder.ts';
import { guessCodePage } from './guess.ts';
import { surveyUtf8 } from './utf8-survey.ts';

export interface DecodeOptions {
  /** The user's choice, which only a byte-order mark overrides. */
  readonly encoding?: string;
  /** Finds the encoding that the file declares, in its first bytes read as Latin-1. */
  readonly declared?: (head: string) => string | undefined;
  /** The text's language, if known: it tells similar code pages apart. */
  readonly language?: string;
  /** Told when a legacy code page had to be guessed. */
  readonly warn?: (message: string, details: DiagnosticDetails) => void;
}

const HEAD_BYTES = 8192;

// The mark of UTF-32LE begins with that of UTF-16LE, so it is tried first.
const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

export async function detectEncoding(
  source: Source,
  options: DecodeOptions,
): Promise<{ encoding: string; bom: boolean }> {
  const head = await headOf(source);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark))?.[1];
  if (marked) return { encoding: marked, bom: marked === 'utf-8' };
  if (options.encoding) return { encoding: await chosenEncoding(source, head, options.encoding, options), bom: false };
  return { encoding: unmarkedUtf16(head) ?? (await byteEncoding(source, head, options)), bom: false };
}

async function headOf(source: Source): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of source.chunks()) {
    head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES - head.length)]);
    if (head.length === HEAD_BYTES) break;
  }
  return head;
}

async function chosenEncoding(source: Source, head: Buffer, label: string, { warn }: DecodeOptions): Promise<string> {
  const encoding = await canonicalEncoding(label);
  if (!encoding) {
    throw new UsageError(`There is no encoding "${label}". Use one such as utf-8, windows-1252 or shift_jis.`, {
      code: 'unknown-encoding',
    });
  }
  if (/^(utf-?16|ucs-?2)$/i.test(label)) return unmarkedUtf16(head) ?? encoding;
  if (encoding.startsWith('utf')) return encoding;
  const { ascii, fault } = await surveyUtf8(source.chunks());
  if (!ascii && !fault)
    warn?.(`it was read as ${label}, as asked, but it looks like UTF-8.`, {
      code: 'wrong-encoding',
      hint: { option: 'encoding', text: 'Try without {option}.' },
    });
  return encoding;
}

/** Spaces, digits and line ends leave a zero in one half of their two bytes, and text never holds two zeros. */
function unmarkedUtf16(head: Buffer): string | undefined {
  if (!head.includes(0) || head.length % 2 === 1) return undefined;
  let [little, big] = [0, 0];
  for (let at = 0; at < head.length; at += 2) {
    const [first, second] = [head[at], head[at + 1]];
    if (first === 0 && second === 0) return undefined;
    if (second === 0) little++;
    if (first === 0) big++;
  }
  const encoding = little >= big ? 'utf-16le' : 'utf-16be';
  const text = new TextDecoder(encoding).decode(head, { stream: true });
  const zeroShare = Math.max(little, big) / (head.length / 2);
  // A stray zero in other text seldom lands so as to make a space or a line end.
  if (zeroShare < (/[ \n]/.test(text) ? 0.002 : 0.7)) return undefined;
  return /[^\P{Cc}\s]|[\p{Co}\p{Cn}\uFFFD]/u.test(text) ? undefined : encoding;
}

/** Chooses among the encodings that extend ASCII. */
async function byteEncoding(source: Source, head: Buffer, options: DecodeOptions): Promise<string> {
  // The decoder refuses a binary file by its line.
  if (head.includes(0)) return 'utf-8';
  const { ascii, fault } = await surveyUtf8(source.chunks());
  if (ascii && (head.includes('\x1b$B') || head.includes('\x1b$@'))) return 'iso-2022-jp';
  // Valid UTF-8 outranks a declaration, which editors leave as it was when they save a file anew.
  if (!fault) return 'utf-8';

  const label = options.declared?.(head.toString('latin1'));
  const declared = label && (await canonicalEncoding(label));
  if (label && !declared) {
    const reason = `it declares the unknown encoding "${label}".`;
    throw new InputError({ file: source.name }, reason, {
      code: 'unknown-encoding',
      hint: {
        option: 'encoding',
        text: 'Name the right one with {option}, or save it as UTF-8.',
        otherwise: 'Save it as UTF-8.',
      },
    });
  }
  if (declared && !declared.startsWith('utf')) return declared;
  if (fault.mostlyUtf8) return 'utf-8';

  const guess = await guessCodePage(fault.sample, options.language);
  options.warn?.(`it is not UTF-8, and was read as ${guess}.`, {
    code: 'guessed-encoding',
    hint: {
      option: 'encoding',
      text: 'If letters look wrong, name its encoding with {option}.',
      otherwise: 'If letters look wrong, save it as UTF-8.',
    },
  });
  return guess;
}
