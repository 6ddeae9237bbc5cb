import { extname } from 'node:path';
import { decodeXML } from 'entities';
import { InputError } from '../../core/errors.ts';
import { type Content, hasWords, plainText, type Segment } from '../../core/segment.ts';
import type { Format, Input, ReadContext } from '../../formats/format.ts';
import { documentsOf } from '../../formats/kit/documents.ts';
import { Phrase } from '../../formats/kit/phrase/phrase.ts';
import { isKeyed, type KeyedFormat } from '../../formats/locale/catalogue.ts';
import { chooseFormatOrText } from '../../formats/registry.ts';
import { directionOf } from '../../glossary/direction.ts';
import { isLanguageColumn } from '../../glossary/entry.ts';
import { readTermbase } from '../../glossary/read/read-termbase.ts';

const BILINGUAL_TABLES = ['.tmx', '.csv', '.tsv', '.xlsx'];

/** A text and its existing translation. */
export interface TextPair {
  readonly id: string;
  /** Several where a message has several forms, which the translation may have more or fewer of. */
  readonly sources: readonly Content[];
  readonly translation: string;
}

export interface TextPairs {
  /** The source language, where the file declares it. */
  readonly language?: string;
  /** Without the texts that are not translated yet. */
  readonly pairs: readonly TextPair[];
}

/** Pairs a file's texts with those of its translation, or with the translations that a bilingual file holds. */
export async function readPairs(
  source: Input,
  translation: Input | undefined,
  context: ReadContext,
  formatName?: string,
): Promise<TextPairs> {
  if (!translation && BILINGUAL_TABLES.includes(extname(source.name).toLowerCase())) return tablePairs(source, context);
  const entry = await chooseFormatOrText(source, formatName, context.formats);
  const format = await entry.load();
  if (isKeyed(format)) return keyedPairs(format, source, translation, context);
  return documentPairs(format, source, translation ?? refuseAlone(source), context);
}

async function tablePairs(input: Input, { source, targets }: ReadContext): Promise<TextPairs> {
  const termbase = await readTermbase(input, { sentences: true });
  const { from = [], to = [] } = directionOf(termbase, source, targets[0] ?? '', targets) ?? {};
  const pairs = termbase.entries.flatMap(({ terms, place = '' }): TextPair[] => {
    const [text, translation] = [from, to].map((columns) => columns.map((column) => terms[column]).find(Boolean));
    return text && translation ? [{ id: place, sources: [[text]], translation }] : [];
  });
  return { language: from.find(isLanguageColumn), pairs };
}

async function keyedPairs(
  format: KeyedFormat,
  source: Input,
  translation: Input | undefined,
  context: ReadContext,
): Promise<TextPairs> {
  const [target = ''] = context.targets;
  const catalogue = await format.open(source, context);
  if (!translation && !catalogue.own) refuseAlone(source);
  const output = translation && (await catalogue.readOutput(translation, target));
  const pairs = catalogue.entries.flatMap((entry): TextPair[] => {
    const value = output ? output.of(entry) : catalogue.own?.(entry, target);
    if (value === undefined) return [];
    const sources: Content[] = [];
    const of = (segment: Segment): undefined => void sources.push(sentContent(segment));
    entry.translate({ source: context.source, target, of, warn() {} });
    return sources.length > 0 ? [{ id: entry.key, sources, translation: wordsOf(catalogue.textOf(value)) }] : [];
  });
  return { language: catalogue.language, pairs };
}

/** A value's text is in its file's syntax, and that of a value with several parts is a JSON list of them. */
function wordsOf(text: string): string {
  const parts = /^\[(?:"|null)/.test(text) ? text.replace(/\\[nrt]/g, ' ') : text;
  return decodeXML(parts.replace(/<\/?[A-Za-z][^<>]*>/g, (tag) => (/^<br/i.test(tag) ? ' ' : ''))).replace(
    /\\(["'\\])/g,
    '$1',
  );
}

async function documentPairs(
  format: Format,
  source: Input,
  translation: Input,
  context: ReadContext,
): Promise<TextPairs> {
  const sources = await segmentsOf(format, source, context);
  const translations = await segmentsOf(format, translation, { ...context, source: context.targets[0] });
  const texts = translations.map(({ content }) =>
    plainText(content.map((inline) => (typeof inline !== 'string' && inline.kind === 'word' ? ' ' : inline))),
  );
  if (sources.length === texts.length) {
    return {
      pairs: sources.map((segment, at) => ({
        id: segment.id,
        sources: [sentContent(segment)],
        translation: texts[at] ?? '',
      })),
    };
  }
  context.warn(
    `It has ${sources.length} texts and ${translation.name} has ${texts.length}, so they are compared as wholes.`,
  );
  return {
    pairs: [{ id: 'whole file', sources: sources.map(sentContent), translation: texts.join('\n') }],
  };
}

/** As a provider gets it, so that no term is looked for inside a placeholder. */
function sentContent({ content, syntaxes }: Segment): Content {
  return new Phrase(content, syntaxes).content;
}

async function segmentsOf(format: Format, input: Input, context: ReadContext): Promise<Segment[]> {
  const segments: Segment[] = [];
  for await (const document of documentsOf(format, input, context)) {
    for (const segment of document.segments) if (hasWords(segment.content)) segments.push(segment);
    await document.close?.();
  }
  return segments;
}

function refuseAlone({ name }: Input): never {
  throw new InputError({ file: name }, 'it holds one language only. Name its translation after it.', {
    code: 'no-translations',
  });
}
