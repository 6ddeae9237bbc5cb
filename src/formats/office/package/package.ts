import { posix } from 'node:path';
import { sum } from '../../../core/collections.ts';
import { InputError } from '../../../core/errors.ts';
import { declaredXmlEncoding } from '../../kit/xml.ts';
import { type ArchiveEntry, damaged, readArchive, unpack } from '../../kit/zip/archive.ts';
import { repack, writeArchive } from '../../kit/zip/archive-writer.ts';
import { type Handlers, PartEditor } from '../part-editor.ts';
import type { Reviser } from '../pass.ts';

/** A part, as another part refers to it. */
export interface Relationship {
  readonly id: string;
  /** The last step of the relationship's type, such as `header`. Strict and transitional files agree on it. */
  readonly role: string;
  readonly part: string;
}

/** The parts of an Office file and the relationships between them. */
export class OfficePackage {
  readonly file: string;
  readonly mainPart: string;
  readonly #entries: readonly ArchiveEntry[];
  readonly #byName: ReadonlyMap<string, ArchiveEntry>;
  readonly #relationships = new Map<string, Relationship[]>();

  static async open(bytes: Uint8Array, file: string): Promise<OfficePackage> {
    return new OfficePackage(await readArchive(bytes, file), file);
  }

  private constructor(entries: readonly ArchiveEntry[], file: string) {
    this.file = file;
    this.#entries = entries;
    this.#byName = new Map(entries.map((entry) => [comparable(entry.name), entry]));
    this.mainPart = this.#findMainPart();
  }

  get unpackedBytes(): number {
    return sum(this.#entries, ({ size }) => size);
  }

  /** Throws if any part is damaged, a picture too. */
  verify(): void {
    for (const entry of this.#entries) unpack(entry, this.file);
  }

  /** Those that lead to a part of this file. The package's own are those of the part `''`. */
  relationshipsOf(part: string): readonly Relationship[] {
    const known = this.#relationships.get(part);
    if (known) return known;
    const found: Relationship[] = [];
    const folder = posix.dirname(`/${part}`);
    const listing = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
    if (this.#byName.has(comparable(listing))) {
      this.edit(listing).walk({
        Relationship: ({ attributes: { Id: id = '', Type: type = '', Target: target = '', TargetMode: mode } }) => {
          const entry = this.#byName.get(comparable(posix.resolve(folder, target.replaceAll('\\', '/'))));
          if (entry && mode !== 'External') found.push({ id, role: posix.basename(type), part: entry.name });
        },
      });
    }
    this.#relationships.set(part, found);
    return found;
  }

  /** The parts that `part` refers to in one role. */
  related(part: string, role: string): string[] {
    return this.relationshipsOf(part).flatMap((relationship) => (relationship.role === role ? relationship.part : []));
  }

  /** The parts that any part refers to in one of these roles, role by role. */
  withRole(...roles: string[]): string[] {
    const owners = ['', ...this.#entries.map(({ name }) => name).filter((name) => !name.endsWith('/'))];
    const inOrder = (parts: string[]): string[] => parts.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    return [...new Set(roles.flatMap((role) => inOrder(owners.flatMap((owner) => this.related(owner, role)))))];
  }

  bytes(part: string): Uint8Array {
    return unpack(this.#entry(part), this.file);
  }

  edit(part: string): PartEditor {
    const place = `${this.file}/${part.replace(/^\//, '')}`;
    return new PartEditor(decodePart(this.bytes(part), place), part, place);
  }

  read(part: string, handlers: Handlers): void {
    this.edit(part).walk(handlers);
  }

  /** Walks each of these parts in turn, with handlers that edit it. */
  *editEach(parts: Iterable<string>, handlersFor: (editor: PartEditor) => Handlers): Generator<PartEditor> {
    for (const part of parts) {
      const editor = this.edit(part);
      editor.walk(handlersFor(editor));
      yield editor;
    }
  }

  /** The local name of a part's root element. */
  rootOf(part: string): string | undefined {
    const tags = this.edit(part).source.matchAll(/<!--.*?(?:-->|$)|<(?:[\w.-]+:)?([\w.-]+)/gs);
    for (const [, name] of tags) if (name) return name;
    return undefined;
  }

  /** The file with the parts that changed in place of its own, or undefined if none did. */
  async revise(parts: ReturnType<Reviser>): Promise<Uint8Array | undefined> {
    const changed = new Map<ArchiveEntry, ArchiveEntry>();
    for await (const revised of parts) {
      const entry = this.#entry(revised.part);
      if (revised.changed) changed.set(entry, await repack(entry, revised.chunks()));
    }
    return changed.size > 0 ? writeArchive(this.#entries.map((entry) => changed.get(entry) ?? entry)) : undefined;
  }

  #entry(part: string): ArchiveEntry {
    const entry = this.#byName.get(comparable(part));
    if (!entry) throw damaged(this.file, `${part} is missing`);
    return entry;
  }

  #findMainPart(): string {
    const [main] = this.related('', 'officeDocument');
    const refuse = (reason: string): never => {
      throw new InputError({ file: this.file }, reason, { code: 'wrong-format' });
    };
    if (main?.endsWith('.bin')) refuse('it is a binary workbook (.xlsb). Save it as .xlsx.');
    if (main) return main;
    if (this.#byName.has('[content_types].xml')) throw damaged(this.file, 'its main part is missing');
    if (this.#byName.has('mimetype')) refuse('it is an OpenDocument file. Save it as .docx, .pptx or .xlsx.');
    return refuse('it is a zip archive, but holds no Word, PowerPoint or Excel file. Check that it is the right file.');
  }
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

/** An edited part is written as UTF-8, so its declaration is changed to match. */
function decodePart(bytes: Uint8Array, place: string): string {
  const head = Buffer.from(bytes.subarray(0, 128));
  const marked = { fffe: 'utf-16le', '3c00': 'utf-16le', feff: 'utf-16be', '003c': 'utf-16be' };
  const wide: string | undefined = marked[head.toString('hex', 0, 2) as keyof typeof marked];
  // .NET declares UTF-16 in text that it then saves as UTF-8.
  const encoding = wide ?? declaredXmlEncoding(head.toString('latin1'))?.replace(/^utf-?16.*/i, 'utf-8') ?? 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.replace(/^(<\?xml[^>]*\sencoding\s*=\s*["'])(?!utf-8)[^"']*/i, '$1UTF-8');
  } catch (cause) {
    throw new InputError({ file: place }, `it is not valid ${encoding}. Save the file again in Office.`, {
      code: 'wrong-encoding',
      cause,
    });
  }
}
