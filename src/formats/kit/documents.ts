import type { Document, Format, Input, ReadContext } from '../format.ts';

/** A file's documents, whether its format streams them or not. */
export async function* documentsOf(format: Format, input: Input, context: ReadContext): AsyncIterable<Document> {
  const read = format.read(input, context);
  if (Symbol.asyncIterator in read) yield* read;
  else yield await read;
}
