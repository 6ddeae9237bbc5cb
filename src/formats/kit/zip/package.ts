import { sum } from '../../../core/collections.ts';
import { InputError } from '../../../core/errors.ts';
import type { Input } from '../../format.ts';
import { checkSize } from '../input.ts';
import { declaredXmlEncoding } from '../xml.ts';
import { type ArchiveEntry, damaged, isZip, MAX_FILE_BYTES, readArchive, unpack } from './archive.ts';
import { repack, writeArchive } from './archive-writer.ts';

/** A part after a translation has been written into it. */
export interface RevisedPart {
  readonly part: string;
  readonly changed: boolean;
  /** Its new name, if it was converted into another format. */
  readonly renamed?: string;
  chunks(): Iterable<Uint8Array>;
}

/** A zip archive whose parts are read by name, and which is written again with some of them replaced. */
export class ZipPackage {
  /** The name that messages show. */
  readonly file: string;
  readonly entries: readonly ArchiveEntry[];
  readonly #byName: ReadonlyMap<string, ArchiveEntry>;

  constructor(entries: readonly ArchiveEntry[], file: string) {
    this.file = file;
    this.entries = entries;
    // Two names that differ only in case are two parts, and an exact match wins.
    const loosely = entries.map((entry) => [comparable(entry.name), entry] as const);
    this.#byName = new Map([...loosely, ...entries.map((entry) => [entry.name, entry] as const)]);
  }

  get unpackedBytes(): number {
    return sum(this.entries, ({ size }) => size);
  }

  /** Throws if any part is damaged, a picture too. */
  verify(): void {
    for (const entry of this.entries) unpack(entry, this.file);
  }

  find(part: string): ArchiveEntry | undefined {
    return this.#byName.get(part) ?? this.#byName.get(comparable(part));
  }

  bytes(part: string): Uint8Array {
    return unpack(this.#entry(part), this.file);
  }

  /** How messages name a part. */
  placeOf(part: string): string {
    return `${this.file}/${part.replace(/^\//, '')}`;
  }

  /** The text of an XML part. An edited part is written as UTF-8, so its declaration is changed to match. */
  xmlText(part: string): string {
    return decodeXmlPart(this.bytes(part), this.placeOf(part));
  }

  /** A part as a file for another format. It is unpacked only when it is read. */
  input(part: string): Input {
    const bytes = async (): Promise<Uint8Array> => this.bytes(part);
    return {
      name: this.placeOf(part),
      size: this.#entry(part).size,
      bytes,
      async *chunks() {
        yield await bytes();
      },
    };
  }

  /** The file with the parts that changed in place of its own, or undefined if none did. */
  async revise(parts: Iterable<RevisedPart> | AsyncIterable<RevisedPart>): Promise<Uint8Array | undefined> {
    const changed = new Map<ArchiveEntry, ArchiveEntry>();
    for await (const revised of parts) {
      const entry = this.#entry(revised.part);
      if (revised.changed)
        changed.set(entry, await repack({ ...entry, name: revised.renamed ?? entry.name }, revised.chunks()));
    }
    return changed.size > 0 ? writeArchive(this.entries.map((entry) => changed.get(entry) ?? entry)) : undefined;
  }

  #entry(part: string): ArchiveEntry {
    const entry = this.find(part);
    if (!entry) throw damaged(this.file, `${part} is missing`);
    return entry;
  }
}

/** Opens and verifies a zip-based file. `kind` names what it should be, as in "an EPUB book". */
export async function openPackage(input: Input, kind: string): Promise<{ archive: ZipPackage; bytes: Uint8Array }> {
  checkSize(input, MAX_FILE_BYTES);
  const [file, bytes] = [input.name, await input.bytes()];
  if (bytes.length === 0) {
    throw new InputError({ file }, 'it is empty. Check that it was saved or copied whole.', { code: 'damaged-file' });
  }
  if (!isZip(bytes)) throw wrongKind(file, kind, 'it does not begin as a zip archive');
  const archive = new ZipPackage(await readArchive(bytes, file), file);
  archive.verify();
  return { archive, bytes };
}

export function wrongKind(file: string, kind: string, evidence: string): InputError {
  const reason = `it is not ${kind}: ${evidence}. Give it the extension of its real format.`;
  return new InputError({ file }, reason, { code: 'wrong-format' });
}

/** Part names ignore case, and writers differ on whether to escape them. */
function comparable(name: string): string {
  const bare = name.replace(/^\//, '');
  try {
    return decodeURIComponent(bare).toLowerCase();
  } catch {
    return bare.toLowerCase();
  }
}

export function decodeXmlPart(bytes: Uint8Array, place: string): string {
  const head = Buffer.from(bytes.subarray(0, 128));
  const marked = { fffe: 'utf-16le', '3c00': 'utf-16le', feff: 'utf-16be', '003c': 'utf-16be' };
  const wide: string | undefined = marked[head.toString('hex', 0, 2) as keyof typeof marked];
  // .NET declares UTF-16 in text that it then saves as UTF-8.
  const encoding = wide ?? declaredXmlEncoding(head.toString('latin1'))?.replace(/^utf-?16.*/i, 'utf-8') ?? 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.replace(/^(<\?xml[^>]*\sencoding\s*=\s*["'])(?!utf-8)[^"']*/i, '$1UTF-8');
  } catch (cause) {
    throw new InputError(
      { file: place },
      `it is not valid ${encoding}. Save the file again in the program that made it.`,
      {
        code: 'wrong-encoding',
        cause,
      },
    );
  }
}
