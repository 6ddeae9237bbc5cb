import type { Document, ReadContext } from '../format.ts';
import { type ContainerMember, nestedDocuments } from '../kit/nesting.ts';
import type { ZipPackage } from '../kit/zip/package.ts';

/** A part of a zip archive, whose `label` is its name there. */
export interface ArchiveMember extends ContainerMember {
  /** Its name in the output, if its format writes another. */
  readonly renamed?: string;
}

/** The documents of an archive whose members are translated, and whose other parts are copied as they are. */
export function archiveDocuments(
  { archive, bytes }: { archive: ZipPackage; bytes: Uint8Array },
  members: readonly ArchiveMember[],
  context: ReadContext,
): AsyncIterable<Document> {
  return nestedDocuments(members, context, async (outputs) => {
    const parts = Array.from(outputs, ([{ label, renamed }, output]) => {
      return {
        part: label,
        renamed,
        changed: Buffer.compare(output, archive.bytes(label)) !== 0,
        chunks: () => [output],
      };
    });
    return (await archive.revise(parts)) ?? bytes;
  });
}
