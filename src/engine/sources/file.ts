import { expandDocument } from '../../formats/expand/expand.ts';
import type { Document, Format, FormatEntry, FormatOptions, Input } from '../../formats/format.ts';
import { documentsOf } from '../../formats/kit/documents.ts';
import { syntaxesOfOptions } from '../../formats/kit/placeholders.ts';
import { chooseFormatOrText, formatNamed } from '../../formats/registry.ts';
import type { DocumentJob, JobOptions, Output } from '../types.ts';
import { parseSource, parseTargets, type Source, type Writer } from './source.ts';

/** Small outputs wait for the disk side by side. Large ones take turns, so that only one is in memory. */
const MOST_BYTES_UNAWAITED = 2 ** 20;

/** A dry run needs no outputs. */
export type GivenDocument = Omit<DocumentJob, 'output'> & Partial<Pick<DocumentJob, 'output'>>;
type Defaults = Partial<Pick<JobOptions, 'from' | 'to' | 'formatOptions'>>;

export interface FileSource extends Source<Document> {
  readonly formatOptions: FormatOptions;
}

export function fileSource(document: GivenDocument, job: Defaults, formats: readonly FormatEntry[]): FileSource {
  const { input, format, from = job.from, to = job.to } = document;
  // An unknown name is the caller's mistake, and no failure of the file.
  if (typeof format === 'string') formatNamed(format, formats);
  const formatOptions = { ...job.formatOptions, ...document.formatOptions };
  const placeholders = syntaxesOfOptions(formatOptions);
  return {
    kind: 'file',
    name: input.name,
    from: parseSource(from),
    to: parseTargets(to),
    size: input.size,
    formatOptions,
    async *read(context) {
      const read = { ...context, options: formatOptions, formats };
      for await (const given of documentsOf(await loadFormat(input, format, formats), input, read)) {
        yield await expandDocument(given, { source: context.source, targets: context.targets, placeholders });
      }
    },
    writer: document.output && ((language) => outputWriter(() => (document as DocumentJob).output(language))),
    onEnd: document.onEnd?.bind(document),
  };
}

/** Pages that are translated together may link to each other's headings, so by default all of those keep their anchors. */
export function fileSources(
  documents: readonly GivenDocument[],
  job: Defaults,
  formats: readonly FormatEntry[],
): FileSource[] {
  const headingAnchors = job.formatOptions?.headingAnchors ?? (documents.length > 1 ? 'all' : undefined);
  const defaults = { ...job, formatOptions: { ...job.formatOptions, headingAnchors } };
  return documents.map((document) => fileSource(document, defaults, formats));
}

async function loadFormat(
  input: Input,
  given: DocumentJob['format'],
  formats: readonly FormatEntry[],
): Promise<Format> {
  if (typeof given === 'object') return given;
  return (await chooseFormatOrText(input, given, formats)).load();
}

/** The output is opened only once there are bytes for it. */
function outputWriter(open: () => Output): Writer<Document> {
  let output: Output | undefined;
  let lastWrite = Promise.resolve();
  return {
    get name() {
      return output?.name;
    },
    async write(document, translation) {
      const bytes = await document.write(translation);
      await lastWrite;
      output ??= open();
      lastWrite = Promise.resolve(output.write(bytes));
      if (bytes.length > MOST_BYTES_UNAWAITED) await lastWrite;
      // Its error is met by the next write, or by the end.
      else lastWrite.catch(() => undefined);
    },
    end: () => lastWrite.then(() => output?.end?.()),
    commit: () => output?.commit(),
    discard: () => lastWrite.catch(() => undefined).then(() => output?.discard()),
  };
}

/** An output that hands over its bytes when it is committed. */
export function memoryOutput(name: string, onCommit: (bytes: Buffer) => void | Promise<void>): Output {
  const chunks: Uint8Array[] = [];
  return {
    name,
    write: async (chunk) => void chunks.push(chunk),
    commit: async () => onCommit(Buffer.concat(chunks.splice(0))),
    discard: async () => void chunks.splice(0),
  };
}
