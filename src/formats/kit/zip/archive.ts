import { crc32, inflateRawSync } from 'node:zlib';
import { type Entry, fromBufferPromise, getFileNameLowLevel } from 'yauzl';
import { InputError, messageOf, WordferryError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/numbers.ts';

const MEGABYTE = 2 ** 20;
export const MAX_FILE_BYTES = 100 * MEGABYTE;
const MAX_UNPACKED_BYTES = 1024 * MEGABYTE;
const MAX_PART_BYTES = 400 * MEGABYTE;
const MAX_PARTS = 20_000;

const END_RECORD_BYTES = 22;
const STORED = 0;
export const DEFLATED = 8;

/** A file in a zip archive. It stays packed, so one that does not change is copied as it is. */
export interface ArchiveEntry {
  readonly name: string;
  readonly packed: Uint8Array;
  readonly method: number;
  readonly size: number;
  readonly checksum: number;
  /** The date and the time as MS-DOS packs them. */
  readonly modified: number;
  /** The system that made it, which says how to read `attributes`. */
  readonly madeBy: number;
  /** On Unix, its mode is in the upper half. */
  readonly attributes: number;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b;
}

/** Lists an archive, and refuses one past the limits before anything is unpacked. */
export async function readArchive(bytes: Uint8Array, file: string): Promise<ArchiveEntry[]> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    // Names are never used as paths, so those that the library would refuse, such as "/word/…", are harmless.
    const zip = await fromBufferPromise(withoutTrailingBytes(buffer), { decodeStrings: false });
    if (zip.entryCount > MAX_PARTS) throw tooLarge(file, `it has more than ${formatCount(MAX_PARTS)} parts`);
    const entries: ArchiveEntry[] = [];
    let unpackedBytes = 0;
    for await (const entry of zip.eachEntry()) {
      const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      checkEntry(entry, name, file);
      unpackedBytes += entry.uncompressedSize;
      if (unpackedBytes > MAX_UNPACKED_BYTES) {
        throw tooLarge(file, `it unpacks to more than ${MAX_UNPACKED_BYTES / MEGABYTE} MB`);
      }
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      entries.push({
        name,
        packed: buffer.subarray(fileDataStart, fileDataStart + entry.compressedSize),
        method: entry.compressionMethod,
        size: entry.uncompressedSize,
        checksum: entry.crc32,
        modified: entry.lastModFileDate * 0x10000 + entry.lastModFileTime,
        madeBy: entry.versionMadeBy,
        attributes: entry.externalFileAttributes,
      });
    }
    return entries;
  } catch (error) {
    if (error instanceof WordferryError) throw error;
    const cutShort = messageOf(error).startsWith('End of central directory');
    throw damaged(file, cutShort ? 'its end is missing' : 'its list of parts cannot be read', error);
  }
}

/** A download can add a line end or padding after the archive. Office takes no notice of it. */
function withoutTrailingBytes(buffer: Buffer): Buffer {
  const record = buffer.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (record < 0 || record + END_RECORD_BYTES > buffer.length) return buffer;
  const commentBytes = buffer.readUInt16LE(record + END_RECORD_BYTES - 2);
  return buffer.subarray(0, record + END_RECORD_BYTES + commentBytes);
}

function checkEntry(entry: Entry, name: string, file: string): void {
  if (entry.isEncrypted()) {
    throw new InputError({ file }, 'it is an encrypted zip archive. Save a copy without the password.', {
      code: 'encrypted-file',
    });
  }
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
    throw damaged(file, `${name} is packed by another method than Deflate`);
  }
  if (entry.uncompressedSize > MAX_PART_BYTES) {
    throw tooLarge(file, `its part ${name} unpacks to more than ${MAX_PART_BYTES / MEGABYTE} MB`);
  }
}

/** Stops at the declared size, so an entry that lies about it cannot get round the limits. */
export function unpack(entry: ArchiveEntry, file: string): Uint8Array {
  let bytes = entry.packed;
  try {
    if (entry.method === DEFLATED && bytes.length > 0) {
      bytes = inflateRawSync(bytes, { maxOutputLength: entry.size + 1, chunkSize: entry.size + 64 });
    }
  } catch (error) {
    throw damaged(file, `${entry.name} cannot be unpacked`, error);
  }
  if (bytes.length === entry.size && crc32(bytes) === entry.checksum) return bytes;
  throw damaged(file, `${entry.name} fails its checksum`);
}

export function damaged(file: string, fault: string, cause?: unknown): InputError {
  const reason = `the archive is damaged: ${fault}. Get a fresh copy, or open it in the program that made it and save it again.`;
  return new InputError({ file }, reason, { code: 'damaged-file', cause });
}

function tooLarge(file: string, excess: string): InputError {
  return new InputError({ file }, `${excess}, which is the limit. Split it into smaller files.`, {
    code: 'file-too-large',
  });
}
