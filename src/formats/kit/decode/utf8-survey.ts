import { isAscii, isUtf8 } from 'node:buffer';

export interface Utf8Survey {
  readonly ascii: boolean;
  /** Absent where all is valid. */
  readonly fault?: {
    /** It is damaged UTF-8, not text in a code page. */
    readonly mostlyUtf8: boolean;
    /** Lines that hold bytes outside ASCII. */
    readonly sample: Buffer;
  };
}

const SAMPLE_BYTES = 64 * 1024;

/** Tells whether bytes are UTF-8, and if not, gathers what is needed to tell what they are. */
export async function surveyUtf8(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Utf8Survey> {
  let ascii = true;
  for await (const chunk of wholeCharacters(chunks)) {
    if (isUtf8(chunk)) {
      ascii &&= isAscii(chunk);
      continue;
    }
    const sample = sampleOf(chunk);
    return { ascii: false, fault: { sample, mostlyUtf8: !ascii || isMostlyUtf8(sample) } };
  }
  return { ascii };
}

/** Moves the ends of chunks so that none falls inside a UTF-8 sequence. */
export async function* wholeCharacters(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncIterable<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.length - unfinishedBytes(bytes);
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}

function unfinishedBytes(bytes: Buffer): number {
  for (let count = 1; count <= 3; count++) {
    const byte = bytes.at(-count) ?? 0;
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return count < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? count : 0;
  }
  return 0;
}

function sampleOf(chunk: Buffer): Buffer {
  const text = chunk.toString('latin1');
  const highByte = /[\x80-\xff]/g;
  let sample = '';
  for (let found = highByte.exec(text); found && sample.length < SAMPLE_BYTES; found = highByte.exec(text)) {
    const before = text.slice(Math.max(0, found.index - 80), found.index);
    const lineEnd = text.indexOf('\n', found.index);
    highByte.lastIndex = lineEnd < 0 ? text.length : lineEnd;
    const after = text.slice(found.index, Math.min(highByte.lastIndex, found.index + SAMPLE_BYTES));
    sample += `${before.slice(before.lastIndexOf('\n') + 1)}${after}\n`;
  }
  return Buffer.from(sample, 'latin1');
}

/** Text in a code page forms valid sequences only by chance, and far fewer than invalid ones. */
function isMostlyUtf8(sample: Buffer): boolean {
  const beyondAscii = sample.toString().match(/\P{ASCII}/gu) ?? [];
  const invalid = beyondAscii.filter((character) => character === '\uFFFD').length;
  return beyondAscii.length - invalid >= invalid;
}
