import { plainText, type Segment } from '../../core/segment.ts';
import type { Document, Format, Translation } from '../format.ts';
import { decodeOptions, streamText } from '../kit/decode.ts';
import { STRING_SYNTAXES } from '../kit/placeholders.ts';
import type { Edit } from '../kit/splice.ts';
import { type SegmentPlace, TextDocument } from '../kit/text-document.ts';
import { blocksOf, type Line, paragraphsOf } from './paragraphs.ts';
import { jointBetween, wrapLike } from './wrap.ts';

/** About how many characters one document holds. */
const PART_LENGTH = 256 * 1024;

/** Where a part may end, from best to worst: a blank line, a line, a sentence, a word. */
const BOUNDARIES = ['\n\n', '\n\r\n', '\n', '\r', '. ', '。', ' '];

export const textFormat: Format = {
  async *read(input, context) {
    const stream = await streamText(input, decodeOptions(context));
    let { bom } = stream;
    let line = 1;
    for await (const text of partsOf(stream.chunks())) {
      const { blocks, lastLine } = blocksOf(text, line);
      yield documentOf(text, blocks.flatMap(paragraphsOf), bom);
      line = lastLine;
      bom = false;
    }
  },
};

async function* partsOf(chunks: AsyncIterable<string>): AsyncIterable<string> {
  let rest = '';
  for await (const chunk of chunks) {
    rest += chunk;
    while (rest.length > PART_LENGTH) {
      const end = boundaryIn(rest.slice(0, PART_LENGTH));
      yield rest.slice(0, end);
      rest = rest.slice(end);
    }
  }
  yield rest;
}

function boundaryIn(text: string): number {
  for (const boundary of BOUNDARIES) {
    const at = text.lastIndexOf(boundary);
    if (at >= 0) return at + boundary.length;
  }
  return /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.length - 1 : text.length;
}

function documentOf(text: string, paragraphs: readonly (readonly Line[])[], bom: boolean): Document {
  const segments = paragraphs.map((lines): Segment => {
    return { id: `line ${lines[0]?.number}`, content: [joinedLines(lines).join('')], syntaxes: STRING_SYNTAXES };
  });
  const editsFor = (translation: Translation): Edit[] =>
    segments.flatMap((segment, index) => {
      const answer = translation.of(segment);
      const words = answer && plainText(answer);
      if (words === undefined || words === segment.content[0]) return [];
      const lines = paragraphs[index] ?? [];
      const translated = layOut(words, lines);
      return lines.map(({ start, end }, row) => ({ start, end, text: translated[row] ?? '' }));
    });
  let indexes: Map<Segment, number> | undefined;
  const placeOf = (segment: Segment): SegmentPlace => {
    indexes ??= new Map(segments.map((each, index) => [each, index]));
    const lines = paragraphs[indexes.get(segment) ?? -1] ?? [];
    return { start: lines[0]?.start ?? 0, end: lines.at(-1)?.end ?? 0 };
  };
  return new TextDocument({ text, bom, segments, placeOf, editsFor });
}

/** Each line with what joins it to the next. */
function joinedLines(lines: readonly Line[]): string[] {
  return lines.map(({ text }, index) => {
    const next = lines[index + 1];
    return next ? text + jointBetween(text, next.text) : text;
  });
}

/** A translation takes exactly the lines of its source, so that line N still answers line N. */
function layOut(translated: string, lines: readonly Line[]): string[] {
  const words = translated.replace(/[\r\n]+/g, ' ');
  if (lines.length === 1) return [words];
  const lengths = joinedLines(lines).map((line) => line.length);
  return wrapLike([words], lengths, { betweenUnspacedWords: true }).map(plainText);
}
