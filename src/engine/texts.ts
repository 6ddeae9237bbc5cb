import { UsageError } from '../core/errors.ts';
import { plainText } from '../core/segment.ts';
import type { Format, FormatEntry } from '../formats/format.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { type Task, taskOf } from './job/task.ts';
import type { Output, TextJob, TextResult, TranslateTextsOptions } from './types.ts';

/** What stands for the file in a report on a list of texts. */
const NAME = 'text';

/** Each text as a document of its own, and the results that fill up as they are delivered. */
export function textTasks(
  texts: readonly (string | TextJob)[],
  options: TranslateTextsOptions,
  formats: readonly FormatEntry[],
): { tasks: Task[]; results: TextResult[] } {
  const results: TextResult[] = [];
  const tasks = texts.map((given, index): Task => {
    const { text, id = String(index), to, note }: TextJob = typeof given === 'string' ? { text: given } : { ...given };
    if (typeof text !== 'string') throw new UsageError(`Text ${id} is not a string. Give a string, or { text }.`);
    const translations: Record<string, string> = {};
    const output = (language: string): Output =>
      memoryOutput(NAME, (bytes) => {
        translations[language] = bytes.toString();
        options.onText?.(result, language);
      });
    const format = options.format ?? oneSegment(id, text, note);
    const document = { input: bytesInput(NAME, text), format, to, output, formatOptions: { encoding: 'utf-8' } };
    const task = taskOf(document, options, formats);
    const result = { id, source: task.source, translations };
    results.push(result);
    return { ...task, text: { id, raw: text, onSource: (source) => Object.assign(result, { source }) } };
  });
  return { tasks, results };
}

function oneSegment(id: string, text: string, note: string | undefined): Format {
  const segment = { id, content: [text], note };
  return {
    read: async () => ({
      segments: [segment],
      write: (translation) => Buffer.from(plainText(translation.of(segment) ?? segment.content)),
    }),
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
