import { UsageError } from '../../core/errors.ts';
import { plainText } from '../../core/segment.ts';
import { type Expansion, expandSegments } from '../../formats/expand/expand.ts';
import type { FormatEntry } from '../../formats/format.ts';
import { bytesInput } from '../../formats/kit/input.ts';
import { STRING_SYNTAXES, syntaxesOfOptions } from '../../formats/kit/placeholders.ts';
import type { Output, TextJob, TextResult, TranslateTextsOptions } from '../types.ts';
import { fileSource, memoryOutput } from './file.ts';
import { parseSource, parseTargets, type Source } from './source.ts';

/** What stands for the file in a report on a list of texts. */
const NAME = 'text';

type Deliver = (language: string, translation: string) => void;

/** Each text as a source of its own, and the results that fill up as the texts are finished. */
export function textSources(
  texts: readonly (string | TextJob)[],
  options: TranslateTextsOptions,
  formats: readonly FormatEntry[],
): { sources: Source[]; results: TextResult[] } {
  const results: TextResult[] = [];
  const sources = texts.map((given, index): Source => {
    const job: TextJob = typeof given === 'string' ? { text: given } : { ...given };
    const { text, id = String(index) } = job;
    if (typeof text !== 'string') throw new UsageError(`Text ${id} is not a string. Give a string, or { text }.`);
    const translations: Record<string, string> = {};
    const deliver: Deliver = (language, translation) => {
      translations[language] = translation;
      options.onText?.(result, language);
    };
    const source = options.format ? markedUp(job, options, formats, deliver) : plain({ ...job, id }, options, deliver);
    const result = { id, source: source.from, translations };
    results.push(result);
    const onLanguage = (language: string | undefined): void => void Object.assign(result, { source: language });
    return { ...source, kind: 'text', text: { id, raw: text }, onLanguage };
  });
  return { sources, results };
}

/** A plain text is one segment. */
function plain(
  { text, id, to, note }: TextJob & { id: string },
  options: TranslateTextsOptions,
  deliver: Deliver,
): Omit<Source<Expansion>, 'kind'> {
  const segment = { id, content: [text], note, syntaxes: STRING_SYNTAXES };
  const placeholders = syntaxesOfOptions(options.formatOptions ?? {});
  return {
    name: NAME,
    from: parseSource(options.from),
    to: parseTargets(to ?? options.to),
    size: text.length,
    async *read({ source, targets }) {
      yield await expandSegments([segment], { source, targets, placeholders });
    },
    writer(language) {
      let translated = text;
      return {
        write({ collapse }, translation) {
          translated = plainText(collapse(translation).of(segment) ?? segment.content);
        },
        commit: () => deliver(language, translated),
      };
    },
  };
}

/** A text in a format, such as HTML, is a small document. */
function markedUp(
  { text, to }: TextJob,
  options: TranslateTextsOptions,
  formats: readonly FormatEntry[],
  deliver: Deliver,
): Source {
  const output = (language: string): Output => memoryOutput(NAME, (bytes) => deliver(language, bytes.toString()));
  const input = bytesInput(NAME, text);
  return fileSource(
    { input, format: options.format, to, output, formatOptions: { encoding: 'utf-8' } },
    options,
    formats,
  );
}
