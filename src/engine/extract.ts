import type { Segment } from '../core/segment.ts';
import type { Document, Format, FormatEntry, FormatOptions, Input } from '../formats/format.ts';
import { BUILT_IN_FORMATS } from '../formats/registry.ts';
import type { Warning } from './report.ts';
import { fileSource } from './sources/file.ts';
import { SegmentKeys } from './sources/keys.ts';
import type { KeyedSegment } from './types.ts';

/** How a file is read. Its keys depend on these, so `merge` must be given the same. */
export interface ExtractOptions {
  /** The source language, if it is known. */
  readonly from?: string;
  /** The target languages, which decide the plural forms that a message needs. */
  readonly to: string | readonly string[];
  /** A name, an extension, a MIME type or a format itself. Default: by the file's name and content. */
  readonly format?: string | Format;
  /** Formats of your own, which win over the built-in ones. */
  readonly formats?: readonly FormatEntry[];
  readonly formatOptions?: FormatOptions;
  /** Also takes what a bilingual file already holds a translation for. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
}

export type ExtractedSegment = KeyedSegment & { readonly place: string };

export interface ExtractResult {
  /** In reading order. */
  readonly segments: readonly ExtractedSegment[];
  /** The source language, where the file declares it. */
  readonly language?: string;
  readonly warnings: readonly Warning[];
}

/** A document, or one stretch of a streamed file, with the key of each of its segments. */
export interface KeyedDocument {
  readonly document: Document;
  readonly keys: ReadonlyMap<Segment, string>;
}

/** Reads a file into segments. It rejects with an `InputError` if the file cannot be used. */
export async function extract(input: Input, options: ExtractOptions): Promise<ExtractResult> {
  const segments: ExtractedSegment[] = [];
  const warnings: Warning[] = [];
  let language: string | undefined;
  for await (const read of keyedDocuments(input, options, warnings)) {
    language ??= read.document.language;
    for (const segment of segmentsOf(read)) segments.push(segment);
  }
  return { segments, language, warnings };
}

/** Reads a file stretch by stretch, and closes each when the next is asked for. */
export async function* keyedDocuments(
  input: Input,
  options: ExtractOptions,
  warnings: Warning[] = [],
): AsyncGenerator<KeyedDocument> {
  const { format, force, signal, formats = [] } = options;
  const source = fileSource({ input, format }, options, [...formats, ...BUILT_IN_FORMATS]);
  const keys = new SegmentKeys();
  const documents = source.read({
    source: source.from,
    targets: source.to,
    force,
    signal,
    warn: (message, id, details) =>
      warnings.push({ file: input.name, id, code: 'format-warning', ...details, message }),
    progress() {},
  });
  for await (const document of documents) {
    try {
      signal?.throwIfAborted();
      yield { document, keys: new Map(document.segments.map((segment) => [segment, keys.next(segment)])) };
    } finally {
      await document.close?.();
    }
  }
}

export function segmentsOf({ keys }: KeyedDocument): ExtractedSegment[] {
  return Array.from(keys, ([{ id: place, key: name, ...rest }, key]) => ({
    key,
    place,
    ...(name && { name }),
    ...rest,
  }));
}
