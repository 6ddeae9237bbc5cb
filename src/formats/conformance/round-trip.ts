import { explain } from '../../core/diagnostics.ts';
import { type Content, compact, hasWords, type Segment } from '../../core/segment.ts';
import type { Format, FormatOptions, Warn } from '../format.ts';
import { documentsOf } from '../kit/documents.ts';
import { bytesInput } from '../kit/input.ts';
import { BUILT_IN_FORMATS } from '../registry.ts';

/** Stands in for the engine. Undefined is a translation that failed. */
export type Translate = (content: Content, segment: Segment) => Content | undefined;

export interface RoundTripSettings {
  /** The file's name. Default: `input`. */
  readonly name?: string;
  /** Default: `en`. */
  readonly source?: string;
  /** Default: `ru`. */
  readonly target?: string;
  readonly options?: FormatOptions;
  readonly force?: boolean;
}

export interface RoundTrip {
  readonly bytes: Buffer;
  /** The bytes, read as UTF-8. */
  readonly text: string;
  readonly segments: readonly Segment[];
  readonly warnings: readonly string[];
}

/** Reads a file with a format and writes it back, with `translate` in place of the engine. */
export async function roundTrip(
  format: Format,
  data: string | Uint8Array,
  translate: Translate = (content) => content,
  { name = 'input', source = 'en', target = 'ru', options = {}, force }: RoundTripSettings = {},
): Promise<RoundTrip> {
  const warnings: string[] = [];
  const warn: Warn = (message, _id, details) => warnings.push(explain({ message, ...details }));
  const context = { source, targets: [target], options, force, formats: BUILT_IN_FORMATS, warn, progress() {} };
  const of = (segment: Segment): Content | undefined => {
    if (segment.languages && !segment.languages.includes(target)) return undefined;
    if (!hasWords(segment.content)) return segment.content;
    const content = translate(segment.content, segment);
    return content && compact(content);
  };
  const segments: Segment[] = [];
  const chunks: Uint8Array[] = [];
  for await (const document of documentsOf(format, bytesInput(name, data), context)) {
    for (const segment of document.segments) segments.push(segment);
    chunks.push(await document.write({ source, target, of, warn }));
    await document.close?.();
  }
  const bytes = Buffer.concat(chunks);
  return { bytes, text: bytes.toString(), segments, warnings };
}
