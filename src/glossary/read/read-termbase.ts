import { extname } from 'node:path';
import type { DiagnosticDetails } from '../../core/diagnostics.ts';
import { InputError, UsageError } from '../../core/errors.ts';
import { baseLanguage, parseLanguage } from '../../core/language.ts';
import type { Input } from '../../formats/format.ts';
import { decodeText, MAX_TEXT_BYTES } from '../../formats/kit/decode.ts';
import { checkSize } from '../../formats/kit/input.ts';
import { declaredXmlEncoding } from '../../formats/kit/xml.ts';
import { type GlossaryEntry, SOURCE, TARGET, type Termbase } from '../entry.ts';
import { Collector } from './collector.ts';
import { readDelimited } from './delimited.ts';
import { readExchangeFile } from './exchange.ts';
import { languageOfLabel } from './labels.ts';
import { type ColumnChoice, SKIPPED_COLUMN } from './layout.ts';

const MAX_YAML_BYTES = 16 * 2 ** 20;
const WORKBOOK_SIGNATURES = ['504b0304', 'd0cf11e0'];
const XML_START = /^\s*<(?:\?xml|!DOCTYPE|!--|tmx|martif|tbx)/;
const YAML_START = /^(?:\s*#.*\n|---\s*\n)*\s*[\w-]+:\s*\n\s+\S/;

export interface ReadOptions {
  /** The languages of the columns, in order, where the file does not name them. `-` skips a column. */
  readonly languages?: readonly string[];
  /** The encoding of a file that does not declare one. Default: detected. */
  readonly encoding?: string;
  /** The file holds sentences, to which the limits on terms do not apply. */
  readonly sentences?: boolean;
  /** What a table's columns hold, whatever its header says. */
  readonly columns?: ColumnChoice;
  /** Languages that the file is known to hold, which tell similar code pages apart. Default: `languages`. */
  readonly writtenIn?: readonly string[];
}

/** Reads a glossary in any of its forms. Rejects with an `InputError` that says what is wrong with it. */
export async function readTermbase(input: Input, options: ReadOptions = {}): Promise<Termbase> {
  return readInto(new Collector(input.name, !options.sentences), input, options);
}

/** As `readTermbase`. The collector keeps what was learnt of the file, even if the file is then refused. */
export async function readInto(collector: Collector, input: Input, options: ReadOptions): Promise<Termbase> {
  const columns = (options.languages ?? []).map((tag) =>
    tag.trim() === SKIPPED_COLUMN ? SKIPPED_COLUMN : parseLanguage(tag),
  );
  const languages = columns.filter((tag) => tag !== SKIPPED_COLUMN);
  if (columns.length > 0 && new Set(languages).size < Math.max(2, languages.length)) {
    throw new UsageError(
      `A glossary's languages are given as "${columns}". Name two or more, each once, such as en,es.`,
    );
  }
  const extension = extname(input.name).slice(1).toLowerCase();
  const isYaml = ['yaml', 'yml', 'json'].includes(extension);
  checkSize(input, isYaml ? MAX_YAML_BYTES : MAX_TEXT_BYTES);
  const tableOptions = { languages: columns, columns: options.columns };
  const bytes = await input.bytes();

  if (WORKBOOK_SIGNATURES.includes(Buffer.from(bytes.subarray(0, 4)).toString('hex'))) {
    await (await import('./workbook.ts')).readWorkbook(bytes, tableOptions, collector);
  } else {
    const text = await decode(bytes, options.encoding, options.writtenIn ?? languages, collector);
    const head = text.slice(0, 4096);
    if (['tmx', 'tbx', 'xml'].includes(extension) || XML_START.test(head)) {
      readExchangeFile(text, languages, collector);
    } else if (isYaml || (!['csv', 'tsv'].includes(extension) && YAML_START.test(head))) {
      checkSize(input, MAX_YAML_BYTES);
      (await import('./yaml.ts')).readYaml(text, collector);
    } else {
      readDelimited(text, extension === 'csv' ? ',' : '\t', tableOptions, collector);
    }
  }
  const termbase = collector.finish();
  const [source = ''] = languages;
  // Source terms cannot be in a language that the file gives as one of their translations.
  if (languages.length !== 2 || termbase.entries.some(({ terms }) => SOURCE in terms && source in terms))
    return termbase;
  return { ...termbase, entries: termbase.entries.map((entry) => named(entry, languages)) };
}

async function decode(
  bytes: Uint8Array,
  encoding: string | undefined,
  languages: readonly string[],
  collector: Collector,
): Promise<string> {
  try {
    const decoded = await decodeText(bytes, collector.file, {
      encoding,
      declared: declaredXmlEncoding,
      language: [...languages, ...languagesInFirstRow(bytes)].find((tag) => baseLanguage(tag) !== 'en'),
      warn: (message, details) => collector.warn(undefined, message, forGlossary(details)),
    });
    collector.encoding = decoded.encoding;
    return decoded.text;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.place, error.diagnostic.message, { ...forGlossary(error), cause: error });
  }
}

/** The decoder's hints name the encoding of the files to translate, which is another option. */
function forGlossary({ code, hint }: DiagnosticDetails): DiagnosticDetails {
  return { code, hint: hint && { ...hint, option: 'glossaryEncoding' } };
}

/** A header is mostly ASCII, so it can be read first, and its languages tell similar code pages apart. */
function languagesInFirstRow(bytes: Uint8Array): string[] {
  const [row = ''] = Buffer.from(bytes.subarray(0, 1024))
    .toString('latin1')
    .trim()
    .split(/[\r\n]/);
  const named = row.split(/[,;\t|"]+/).flatMap((label) => languageOfLabel(label) ?? []);
  return named.length >= 2 ? named : [];
}

/** Gives the sides that have no language the pair that the user named. */
function named(entry: GlossaryEntry, [source = SOURCE, target = TARGET]: readonly string[]): GlossaryEntry {
  const { [SOURCE]: from, [TARGET]: to, ...terms } = entry.terms;
  if (from === undefined && to === undefined) return entry;
  return { ...entry, terms: { ...(from && { [source]: from }), ...(to && { [target]: to }), ...terms } };
}
