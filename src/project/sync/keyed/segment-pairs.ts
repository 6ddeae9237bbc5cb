import { type Code, isCode, type Segment, sameContent } from '../../../core/segment.ts';
import type { Translation } from '../../../formats/format.ts';
import { rehearsal } from '../../../formats/locale/document.ts';
import { type Dialect, parseMessage } from '../../../formats/locale/messages/message.ts';
import type { Catalogue, Entry, TranslatedMessage } from '../../../formats/locale/types.ts';
import { inSourceCodes, type MarkedContent } from '../codes.ts';
import type { SegmentPair } from '../update.ts';

/** A noncharacter, which no message holds. */
const BOUNDARY = '\uFDD7';

export function messagesOf<Value>(catalogue: Catalogue<Value>, entry: Entry<Value>, value: Value): TranslatedMessage[] {
  return catalogue.messagesOf?.(entry, value) ?? [{ sources: [entry.source], targets: [catalogue.textOf(value)] }];
}

/** The segments that translating something anew would ask for. */
export function segmentsAskedBy(translate: (translation: Translation) => unknown, language: string): Segment[] {
  const segments = new Set<Segment>();
  translate(rehearsal(language, (segment) => segments.add(segment)));
  return [...segments];
}

/** Only a message of one sentence is paired with its translation: plural forms differ from language to language. */
export function segmentPairs(
  segments: readonly Segment[],
  messages: readonly TranslatedMessage[],
  language: string,
): SegmentPair[] {
  const [segment] = segments;
  const [{ sources = [], targets = [], dialect = {} } = {}] = messages;
  if (!segment || segments.length + messages.length + sources.length + targets.length !== 4) {
    return segments.map((each) => ({ segment: each }));
  }
  const [source, target] = [sources, targets].map(([text = '']) => sentenceIn(text, dialect, language));
  const isPaired = source && target && sameContent(source.content, segment.content);
  return [{ segment, translation: isPaired ? inSourceCodes(source, target) : undefined }];
}

function sentenceIn(text: string, dialect: Dialect, language: string): MarkedContent | undefined {
  const message = parseMessage(text, { id: '' }, { dialect });
  const [segment, second] = segmentsAskedBy((translation) => message.translate(translation), language);
  if (!segment || second) return undefined;
  // A message spells its codes only when it is written, so it is written with nothing else.
  const codes = segment.content.filter(isCode);
  const fenced = [...codes.flatMap((code) => [BOUNDARY, code]), BOUNDARY];
  const spelled =
    codes.length > 0 ? message.translate({ ...rehearsal(language, () => {}), of: () => fenced }).split(BOUNDARY) : [];
  return { content: segment.content, markupOf: (code: Code) => spelled[codes.indexOf(code) + 1] ?? '' };
}
