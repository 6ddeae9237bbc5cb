import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { crc32, createDeflateRaw } from 'node:zlib';
import { type ArchiveEntry, DEFLATED } from './archive.ts';

// The zip libraries either pack every entry again, or follow it with a data descriptor, which
// some readers refuse after a stored entry. The records are those of PKWARE's APPNOTE, section 4.3.
const LOCAL_HEADER = 0x04034b50;
const DIRECTORY_HEADER = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const VERSION = 20;
const UTF8_NAME = 0x800;

/** The entry with new content, which is packed as it comes and so is never held whole. */
export async function repack(entry: ArchiveEntry, chunks: Iterable<Uint8Array>): Promise<ArchiveEntry> {
  let size = 0;
  let checksum = 0;
  function* measured(): Generator<Uint8Array> {
    for (const chunk of chunks) {
      if (chunk.length === 0) continue;
      size += chunk.length;
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  }
  const packed = await pipeline(Readable.from(measured(), { objectMode: false }), createDeflateRaw(), buffer);
  return { ...entry, method: DEFLATED, packed, size, checksum };
}

export function writeArchive(entries: readonly ArchiveEntry[]): Uint8Array {
  const body: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const entry of entries) {
    const name = Buffer.from(entry.name);
    const description = Buffer.concat([
      shorts(VERSION, name.length > entry.name.length ? UTF8_NAME : 0, entry.method),
      longs(entry.modified, entry.checksum, entry.packed.length, entry.size),
      shorts(name.length, 0),
    ]);
    const header = Buffer.concat([longs(LOCAL_HEADER), description, name]);
    body.push(header, entry.packed);
    directory.push(
      longs(DIRECTORY_HEADER),
      shorts(entry.madeBy),
      description,
      shorts(0, 0, 0),
      longs(entry.attributes, offset),
      name,
    );
    offset += header.length + entry.packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = [longs(DIRECTORY_END), shorts(0, 0, entries.length, entries.length), longs(listing.length, offset)];
  return Buffer.concat([...body, listing, ...end, shorts(0)]);
}

function shorts(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 2);
  for (const [index, value] of values.entries()) bytes.writeUInt16LE(value, index * 2);
  return bytes;
}

function longs(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, index * 4);
  return bytes;
}
