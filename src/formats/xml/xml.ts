import { sameLanguage, tryLanguage } from '../../core/language.ts';
import type { Document, Format, Input } from '../format.ts';
import type { Span } from '../kit/markup/pieces.ts';
import { Skeleton } from '../kit/markup/skeleton.ts';
import { declareUtf8 } from '../locale/xml-edits.ts';
import { type AnnotatedFile, readAnnotated } from './annotated-file.ts';
import { valueSpan } from './characters.ts';
import { parseRules } from './its/rules.ts';
import { ProseReader } from './prose.ts';
import type { Vocabulary } from './vocabulary.ts';

/** The format of one kind of XML document. */
export function xmlFormat(vocabulary: Vocabulary): Format {
  return {
    read: async (input, context) => proseOf(await readAnnotated(input, context, vocabulary), input, vocabulary),
  };
}

/** A format for an XML vocabulary, from the text of an ITS 2.0 rule file. */
export function itsFormat(rules: string): Format {
  return xmlFormat({ rules: parseRules(rules, 'the ITS rules') });
}

export function proseOf(file: AnnotatedFile, input: Input, vocabulary: Vocabulary): Document {
  const skeleton = new Skeleton(input.name, file);
  new ProseReader(skeleton, file, vocabulary).readBlock(file.document.root);
  for (const { start, end, text } of declareUtf8(file.text)) skeleton.addRewrite({ start, end, text: () => text });
  (vocabulary.declare ?? declareLanguage)(skeleton, file);
  return skeleton.document();
}

/** Relabels the translated elements that are marked as being in the source language. A quotation keeps its label. */
export function declareLanguage(skeleton: Skeleton, { document, annotations }: AnnotatedFile): void {
  for (const attribute of document.attributesNamed('lang')) {
    const language = tryLanguage(attribute.value);
    const isRoot = attribute.parentNode === document.root;
    if (!language || !(isRoot || annotations.translates(attribute.parentNode))) continue;
    const main = document.root.attributes.find(({ localName }) => localName === 'lang')?.value;
    relabel(skeleton, valueSpan(skeleton.source, attribute), (source) => {
      const translated = tryLanguage(main ?? '') ?? source;
      return isRoot || (translated !== undefined && sameLanguage(translated, language));
    });
  }
}

/** Puts the target language in place of the tag in a span. */
export function relabel(
  skeleton: Skeleton,
  span: Span,
  applies = (_source: string | undefined): boolean => true,
): void {
  const { start, end } = span;
  skeleton.addRewrite({
    start,
    end,
    text: ({ source, target }) => (source !== target && applies(source) ? target : undefined),
  });
}
