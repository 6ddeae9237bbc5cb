import { Zip, ZipPassThrough } from 'fflate';

export interface ZipEntry {
  readonly stem: string;
  readonly extension: string;
  open(): Promise<AsyncIterable<Uint8Array> | Iterable<Uint8Array>>;
}

/** Info-ZIP's `unzip` reads the names of an archive that was made on DOS in a code page, even if they are marked as UTF-8. */
const MADE_ON_UNIX = { os: 3, attrs: 0o100644 << 16 };

/** Streams an archive, one entry at a time. It does not compress, which would hold up the thread that answers requests. */
export async function* zip(entries: readonly ZipEntry[]): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const taken = new Set<string>();
  for (const { stem, extension, open } of entries) {
    let name = stem + extension;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem} (${number})${extension}`;
    taken.add(name.toLowerCase());
    const file = Object.assign(new ZipPassThrough(name.replaceAll('\\', '_')), MADE_ON_UNIX);
    archive.add(file);
    for await (const chunk of await open()) {
      file.push(chunk);
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  archive.end();
  yield* ready;
}
