import { posix } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { type ArchiveEntry, damaged, readArchive } from '../../kit/zip/archive.ts';
import { ZipPackage } from '../../kit/zip/package.ts';
import { type Handlers, PartEditor } from '../part-editor.ts';
import { refuseOtherContainers } from './other-containers.ts';

/** A part, as another part refers to it. */
export interface Relationship {
  readonly id: string;
  /** The last step of the relationship's type, such as `header`. Strict and transitional files agree on it. */
  readonly role: string;
  readonly part: string;
}

/** The parts of an Office file and the relationships between them. */
export class OfficePackage extends ZipPackage {
  readonly mainPart: string;
  readonly #relationships = new Map<string, Relationship[]>();

  static async open(bytes: Uint8Array, file: string): Promise<OfficePackage> {
    refuseOtherContainers(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), file);
    return new OfficePackage(await readArchive(bytes, file), file);
  }

  private constructor(entries: readonly ArchiveEntry[], file: string) {
    super(entries, file);
    this.mainPart = this.#findMainPart();
  }

  /** Those that lead to a part of this file. The package's own are those of the part `''`. */
  relationshipsOf(part: string): readonly Relationship[] {
    const known = this.#relationships.get(part);
    if (known) return known;
    const found: Relationship[] = [];
    const folder = posix.dirname(`/${part}`);
    const listing = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
    if (this.find(listing)) {
      this.edit(listing).walk({
        Relationship: ({ attributes: { Id: id = '', Type: type = '', Target: target = '', TargetMode: mode } }) => {
          const entry = this.find(posix.resolve(folder, target.replaceAll('\\', '/')));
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
    const owners = ['', ...this.entries.map(({ name }) => name).filter((name) => !name.endsWith('/'))];
    const inOrder = (parts: string[]): string[] => parts.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    return [...new Set(roles.flatMap((role) => inOrder(owners.flatMap((owner) => this.related(owner, role)))))];
  }

  edit(part: string): PartEditor {
    return new PartEditor(this.xmlText(part), part, this.placeOf(part));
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

  #findMainPart(): string {
    const [main] = this.related('', 'officeDocument');
    const refuse = (reason: string): never => {
      throw new InputError({ file: this.file }, reason, { code: 'wrong-format' });
    };
    if (main?.endsWith('.bin')) refuse('it is a binary workbook (.xlsb). Save it as .xlsx.');
    if (main) return main;
    if (this.find('[content_types].xml')) throw damaged(this.file, 'its main part is missing');
    if (this.find('mimetype')) refuse('it is an OpenDocument file. Give it the extension .odt, .ods or .odp.');
    return refuse('it is a zip archive, but holds no Word, PowerPoint or Excel file. Check that it is the right file.');
  }
}
