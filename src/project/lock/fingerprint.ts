import { createHash, hash } from 'node:crypto';
import type { Input } from '../../formats/format.ts';
import { fileInput } from '../../formats/kit/input.ts';
import type { SourceFile } from '../listing/source-file.ts';

const CARRIAGE_RETURN = 13;
const SMALL_FILE_BYTES = 2 ** 20;

/** Of a source: 48 bits, which tell apart the texts of one project. */
export function fingerprint(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 8);
}

/** Of a translation: 36 bits, since the lock file has one for each text in each language. */
export function shortFingerprint(text: string): string {
  return hash('sha256', text.includes('\r') ? text.replaceAll('\r', '') : text, 'base64url').slice(0, 6);
}

/** Fingerprints a file a chunk at a time. It is blind to line ends, which differ between checkouts. */
export class FileFingerprint {
  readonly #hash = createHash('sha256');

  add(chunk: Uint8Array): this {
    this.#hash.update(chunk.includes(CARRIAGE_RETURN) ? chunk.filter((byte) => byte !== CARRIAGE_RETURN) : chunk);
    return this;
  }

  async addFile(input: Input): Promise<this> {
    if (input.size <= SMALL_FILE_BYTES) return this.add(await input.bytes());
    for await (const chunk of input.chunks()) this.add(chunk);
    return this;
  }

  finish(): string {
    return fingerprint(this.#hash.digest('hex'));
  }
}

export async function fingerprintOfOutput(output: Input): Promise<string> {
  return (await new FileFingerprint().addFile(output)).finish();
}

/**
 * Of the file and of the format options that it is read with. An option that names files counts by their bytes, since
 * their paths depend on the working folder. Fonts do not count, since they differ between machines.
 */
export async function fingerprintOfSource(
  { input, formatOptions }: SourceFile,
  pathOptions: readonly string[],
): Promise<string> {
  const given = Object.entries(formatOptions)
    .filter(([name, value]) => value !== undefined && name !== 'fonts')
    .sort();
  const values = given.filter(([name]) => !pathOptions.includes(name));
  const result = new FileFingerprint().add(Buffer.from(JSON.stringify(values)));
  for (const [name, paths] of given) {
    for (const path of pathOptions.includes(name) ? paths : []) await result.addFile(await fileInput(path));
  }
  return (await result.addFile(input)).finish();
}
