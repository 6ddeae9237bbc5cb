import { cached } from '../../core/collections.ts';
import type { Segment } from '../../core/segment.ts';
import type { Document, Format, Input, ReadContext, Translation, Warn } from '../format.ts';
import { documentsOf } from './documents.ts';

/** Small members are joined up to this many segments, so that their language is detected from enough text. */
const SEGMENTS_IN_A_DOCUMENT = 2000;
const NO_BYTES = new Uint8Array();

/** A file inside a container, and the format that reads it. */
export interface ContainerMember {
  /** Names it inside the container, as in `chapter2.xhtml` or `cell 4`. It goes before the ids of its segments. */
  readonly label: string;
  readonly input: Input;
  readonly format: Format;
}

/** Puts a container together from the translations of its members. */
export type Assembler<Given extends ContainerMember> = (
  outputs: ReadonlyMap<Given, Uint8Array>,
  translation: Translation,
) => Uint8Array | Promise<Uint8Array>;

/** One of a member's documents, with each of its segments as the container shows it. */
interface Nested<Given> {
  readonly member: Given;
  readonly document: Document;
  readonly shown: ReadonlyMap<Segment, Segment>;
}

/**
 * Reads a container's members with their own formats, and yields them as the container's documents. Each document but
 * the last only keeps what its members write. The last assembles the container.
 */
export async function* nestedDocuments<Given extends ContainerMember>(
  members: Iterable<Given> | AsyncIterable<Given>,
  context: ReadContext,
  assemble: Assembler<Given>,
): AsyncGenerator<Document> {
  const written = new Map<string, Map<Given, Uint8Array[]>>();
  const writeAll = async (group: readonly Nested<Given>[], translation: Translation): Promise<Uint8Array> => {
    const outputs = cached(written, translation.target, () => new Map<Given, Uint8Array[]>());
    for (const { member, document, shown } of group) {
      const of: Translation['of'] = (segment) => translation.of(shown.get(segment) ?? segment);
      const { source, target } = translation;
      const bytes = await document.write({ source, target, of, warn: within(member, translation.warn) });
      cached(outputs, member, () => []).push(bytes);
    }
    return NO_BYTES;
  };
  const finish = async (group: readonly Nested<Given>[], translation: Translation): Promise<Uint8Array> => {
    await writeAll(group, translation);
    const outputs = [...(written.get(translation.target) ?? [])];
    written.delete(translation.target);
    return assemble(new Map(outputs.map(([member, chunks]) => [member, Buffer.concat(chunks)])), translation);
  };

  let group: Nested<Given>[] = [];
  let size = 0;
  const take = (write: typeof writeAll): Document => {
    const taken = group;
    [group, size] = [[], 0];
    return {
      segments: taken.flatMap(({ shown }) => [...shown.values()]),
      write: (translation) => write(taken, translation),
      close: () => closeAll(taken),
    };
  };
  try {
    for await (const member of members) {
      const inner = { ...context, warn: within(member, context.warn) };
      for await (const document of documentsOf(member.format, member.input, inner)) {
        const show = (segment: Segment): [Segment, Segment] => [
          segment,
          { ...segment, id: `${member.label}, ${segment.id}` },
        ];
        group.push({ member, document, shown: new Map(document.segments.map(show)) });
        size += document.segments.length;
        if (size >= SEGMENTS_IN_A_DOCUMENT) yield take(writeAll);
      }
    }
    yield take(finish);
  } finally {
    await closeAll(group);
  }
}

async function closeAll(group: readonly Nested<unknown>[]): Promise<void> {
  for (const { document } of group) await document.close?.();
}

function within({ label }: ContainerMember, warn: Warn): Warn {
  return (message, id, details) => warn(message, id ? `${label}, ${id}` : label, details);
}
