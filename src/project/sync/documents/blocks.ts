import { isCode, plainText, type Segment, signature } from '../../../core/segment.ts';
import type { Span } from '../../../formats/kit/markup/pieces.ts';
import type { SegmentPlace, TextLayout } from '../../../formats/kit/text-document.ts';
import { fingerprint, shortFingerprint } from '../../lock/fingerprint.ts';
import type { MarkedContent } from '../codes.ts';

const NON_BLANK_LINES = /[^\S\r\n]*\S[^\r\n]*(?:(?:\r\n|\n|\r)[^\S\r\n]*\S[^\r\n]*)*/g;
const LINE_END = /[\r\n]/;

/**
 * The unit in which a document is updated: a segment with the markup on its lines, or a run of lines that hold only
 * markup or code. Its offsets are into its file's text.
 */
export interface Block extends Span {
  /** The white space between the previous block and this one. */
  readonly lead: string;
  readonly text: string;
  /** The outermost first, then those inside it, such as a picture's description. None in a block of markup. */
  readonly segments: readonly PlacedSegment[];
  /** Where its words start and end. */
  readonly words: Span;
}

export interface PlacedSegment extends MarkedContent {
  readonly segment: Segment;
  readonly frame?: SegmentPlace['frame'];
}

/** A document as a row of blocks. */
export interface BlockList {
  readonly blocks: readonly Block[];
  /** The white space after the last. */
  readonly tail: string;
}

/** The parts of a source block's fingerprint. A block of markup has only `words`, which then stands for all of it. */
export interface BlockFingerprint {
  readonly words: string;
  /** What the codes in its text stand for. */
  readonly inline: string;
  /** The markup before and after its text. */
  readonly prefix: string;
  readonly suffix: string;
}

/** Undefined if a segment does not stand in one stretch of the text. */
export function blocksOf(layout: TextLayout): BlockList | undefined {
  const groups = groupsOf(layout);
  if (!groups) return undefined;
  const { text } = layout;
  const blocks: Block[] = [];
  const add = (start: number, end: number, segments: readonly PlacedSegment[], words: Span): void => {
    blocks.push({
      start,
      end,
      lead: text.slice(blocks.at(-1)?.end ?? 0, start),
      text: text.slice(start, end),
      segments,
      words,
    });
  };
  const addMarkup = (end: number): void => {
    const from = blocks.at(-1)?.end ?? 0;
    for (const { 0: lines, index } of text.slice(from, end).matchAll(NON_BLANK_LINES)) {
      const span = { start: from + index, end: from + index + lines.length };
      add(span.start, span.end, [], span);
    }
  };
  for (const [at, { start, end, segments }] of groups.entries()) {
    const from = blocks.at(-1)?.end ?? 0;
    const before = text.slice(from, start);
    const lineStart = from + Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
    addMarkup(lineStart);
    const after = text.slice(end, groups[at + 1]?.start);
    const restOfLine = after.search(LINE_END);
    add(lineStart, end + (restOfLine >= 0 ? restOfLine : at + 1 < groups.length ? 0 : after.length), segments, {
      start,
      end,
    });
  }
  addMarkup(text.length);
  return { blocks, tail: text.slice(blocks.at(-1)?.end ?? 0) };
}

/** Segments that lie inside another go with it. */
function groupsOf({
  segments,
  placeOf,
}: TextLayout): { start: number; end: number; segments: PlacedSegment[] }[] | undefined {
  const groups: { start: number; end: number; segments: PlacedSegment[] }[] = [];
  for (const segment of segments) {
    const place = placeOf(segment);
    if (!place) return undefined;
    const last = groups.at(-1);
    if (last && place.start < last.end) {
      last.segments.push(placed(segment, place));
      last.end = Math.max(last.end, place.end);
    } else groups.push({ start: place.start, end: place.end, segments: [placed(segment, place)] });
  }
  return groups;
}

function placed(segment: Segment, { markupOf = () => '', frame }: SegmentPlace): PlacedSegment {
  return { segment, content: segment.content, markupOf, frame };
}

export function isText({ segments }: Block): boolean {
  return segments.length > 0;
}

export function prefixOf({ text, start, words }: Block): string {
  return text.slice(0, words.start - start);
}

export function suffixOf({ text, start, words }: Block): string {
  return text.slice(words.end - start);
}

/** Its text as the file spells it, without the markup round it. */
export function wordsOf({ text, start, words }: Block): string {
  return text.slice(words.start - start, words.end - start);
}

export function plainWordsOf({ segments }: Block): string {
  return segments.map(({ content }) => plainText(content)).join(' ');
}

export function inlineMarkupOf({ segments }: Block): string[] {
  return segments.flatMap(({ content, markupOf, frame = [] }) => [...frame, ...content.filter(isCode).map(markupOf)]);
}

/** As the lock file has it: its parts joined by dots. Wrapping a paragraph anew does not change it. */
export function fingerprintOfBlock(block: Block): string {
  if (!isText(block)) return shortFingerprint(block.text);
  const words = fingerprint(block.segments.map(({ content }) => signature(content)).join('\0'));
  const markup = [inlineMarkupOf(block).join(''), prefixOf(block), suffixOf(block)];
  return [words, ...markup.map((part) => part && shortFingerprint(part).slice(0, 4))].join('.').replace(/\.+$/, '');
}

export function parseBlockFingerprint(joined: string): BlockFingerprint {
  const [words = '', inline = '', prefix = '', suffix = ''] = joined.split('.');
  return { words, inline, prefix, suffix };
}

/** Whether a block of the source with this fingerprint had words. That of markup is the shorter kind. */
export function wasText(joined: string): boolean {
  return joined.length > 6;
}
