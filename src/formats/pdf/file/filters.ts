import { constants, inflateRawSync } from 'node:zlib';
import { codeOf } from '../../../core/errors.ts';
import { MAX_PAGE_BYTES } from '../limits.ts';
import { leastBy } from '../lists.ts';
import { damaged, Refusal } from '../refusal.ts';
import { fromHex } from './parser.ts';

// The filters that drawing instructions may be packed with (ISO 32000-1, section 7.4). Images are never unpacked.
const FILTERS: Readonly<Record<string, (data: Buffer) => Buffer>> = {
  FlateDecode: inflate,
  LZWDecode: expandLzw,
  ASCII85Decode: fromAscii85,
  ASCIIHexDecode: (data) => Buffer.from(fromHex(data.toString('latin1').split('>', 1)[0] ?? ''), 'latin1'),
  RunLengthDecode: expandRuns,
  Crypt: (data) => data,
};

export function decode(data: Buffer, filter: string): Buffer {
  const expand = Object.hasOwn(FILTERS, filter) ? FILTERS[filter] : undefined;
  if (!expand) throw damaged(`a page is packed with the unknown filter ${filter}`);
  return expand(data);
}

export function tooMuchContent(): Refusal {
  const limit = `${MAX_PAGE_BYTES / 2 ** 20} MB`;
  return new Refusal(`a page's drawing instructions unpack to more than the limit of ${limit}. Take that page out.`, {
    code: 'file-too-large',
  });
}

/** Past the zlib header and without its checksum, as viewers forgive a wrong one. */
function inflate(data: Buffer): Buffer {
  try {
    return inflateRawSync(data.subarray(2), { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_PAGE_BYTES });
  } catch (error) {
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooMuchContent() : damaged("a page's content cannot be unpacked");
  }
}

function fromAscii85(data: Buffer): Buffer {
  const text = (
    data
      .toString('latin1')
      .replace(/^\s*<~/, '')
      .split('~', 1)[0] ?? ''
  ).replace(/[^!-uz]/g, '');
  const digits = text.replaceAll('z', '!!!!!');
  const groups = Math.ceil(digits.length / 5);
  const bytes = Buffer.alloc(groups * 4);
  for (let group = 0; group < groups; group++) {
    let value = 0;
    for (const digit of digits.slice(group * 5, group * 5 + 5).padEnd(5, 'u'))
      value = value * 85 + digit.charCodeAt(0) - 33;
    bytes.writeUInt32BE(value >>> 0, group * 4);
  }
  return bytes.subarray(0, digits.length - groups);
}

function expandRuns(data: Buffer): Buffer {
  let text = '';
  for (let at = 0; at < data.length && data[at] !== 128; ) {
    const length = data[at++] ?? 0;
    const end = at + (length < 128 ? length + 1 : 1);
    text += data.toString('latin1', at, end).repeat(length < 128 ? 1 : 257 - length);
    if (text.length > MAX_PAGE_BYTES) throw tooMuchContent();
    at = end;
  }
  return Buffer.from(text, 'latin1');
}

const [LZW_CLEAR, LZW_END, LZW_ENTRIES] = [256, 257, 4096];

function expandLzw(data: Buffer): Buffer {
  const table = Array.from({ length: LZW_END + 1 }, (_, byte) => String.fromCharCode(byte));
  let [text, previous, bits, held] = ['', '', 0, 0];
  for (const byte of data) {
    bits = ((bits << 8) | byte) & 0xffffff;
    held += 8;
    const width = Math.min(12, 32 - Math.clz32(table.length + 1));
    if (held < width) continue;
    held -= width;
    const code = (bits >> held) & ((1 << width) - 1);
    if (code === LZW_END) break;
    const entry = code === LZW_CLEAR ? '' : (table[code] ?? previous + previous[0]);
    if (code === LZW_CLEAR) table.length = LZW_END + 1;
    else if (previous && table.length < LZW_ENTRIES) table.push(previous + entry[0]);
    text += entry;
    previous = entry;
    if (text.length > MAX_PAGE_BYTES) throw tooMuchContent();
  }
  return Buffer.from(text, 'latin1');
}

/** Undoes PNG's predictors, by which each row's bytes are stored as differences from their neighbours. */
export function unpredict(data: Buffer, rowBytes: number, pixelBytes: number): Buffer {
  if (!(rowBytes > 0)) return data;
  const bytes = Buffer.alloc(Math.floor(data.length / (rowBytes + 1)) * rowBytes);
  for (let at = 0; at < bytes.length; at++) {
    const [row, column] = [Math.floor(at / rowBytes), at % rowBytes];
    const before = (index: number): number => (column < pixelBytes ? 0 : (bytes[index - pixelBytes] ?? 0));
    const [left, up, corner] = [before(at), bytes[at - rowBytes] ?? 0, before(at - rowBytes)];
    const nearest = leastBy([left, up, corner], (level) => Math.abs(left + up - corner - level));
    const method = data[row * (rowBytes + 1)] ?? 0;
    bytes[at] = (data[at + row + 1] ?? 0) + ([0, left, up, (left + up) >> 1, nearest][method] ?? 0);
  }
  return bytes;
}
