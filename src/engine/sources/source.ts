import { UsageError } from '../../core/errors.ts';
import { parseLanguage } from '../../core/language.ts';
import type { Segment } from '../../core/segment.ts';
import type { Document, ReadContext, Translation } from '../../formats/format.ts';
import type { DocumentResult, SegmentResult } from '../types.ts';

/** Segments that are read, and written, together. */
export type SectionContent = Omit<Document, 'write'>;

/** Something to translate: a file, a text, or a list of segments. */
export interface Source<Section extends SectionContent = SectionContent> {
  readonly kind: 'file' | 'text' | 'segments';
  /** What the report gives as its file. */
  readonly name: string;
  /** For one of a list of texts: its id, and the text itself, which helps to detect the others' language. */
  readonly text?: { readonly id: string; readonly raw: string };
  readonly from: string | undefined;
  readonly to: readonly string[];
  /** In bytes, to weigh its progress by before it is read. */
  readonly size: number;
  read(context: Omit<ReadContext, 'options'>): AsyncIterable<Section> | Iterable<Section>;
  /** For segments that come with their keys. Others are given keys as they are read. */
  keyOf?(segment: Segment): string;
  /** Called when there is something to write in a language. */
  writer?(language: string): Writer<Section>;
  /** Hears the source language, once that is settled. */
  onLanguage?(language: string | undefined): void;
  onSegment?(result: SegmentResult): void;
  onEnd?(results: readonly DocumentResult[]): void | Promise<void>;
}

/** Takes one source's sections in one language, in order. Nothing shows until `commit`. */
export interface Writer<Section extends SectionContent = SectionContent> {
  /** The output's name, once it has one. Writers of one name commit in turn. */
  readonly name?: string;
  /** Resolves when the section may be written in another language. `end` waits for whatever is left. */
  write(section: Section, translation: Translation): void | Promise<void>;
  end?(): Promise<void>;
  commit(): void | Promise<void>;
  discard?(): Promise<void>;
}

/** Undefined if it is to be detected. */
export function parseSource(from: string | undefined): string | undefined {
  return from === undefined || from.toLowerCase() === 'auto' ? undefined : parseLanguage(from);
}

/** Canonical tags, each once, from a list or from text such as `es, PT_br`. */
export function parseTargets(to: string | readonly string[] | undefined): string[] {
  const typed = [to ?? []].flat().flatMap((tags) => tags.split(/[\s,;]+/).filter(Boolean));
  if (typed.length > 0) return [...new Set(typed.map(parseLanguage))];
  throw new UsageError('No target language is given.', {
    code: 'no-target-language',
    hint: { option: 'to', text: 'Name one or more with {option}, such as es,fr.' },
  });
}
