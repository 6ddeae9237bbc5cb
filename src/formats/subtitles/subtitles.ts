import { cached } from '../../core/collections.ts';
import { type Content, hasWords, sameContent } from '../../core/segment.ts';
import type { Format } from '../format.ts';
import { htmlEscaper } from '../html/text.ts';
import { decodeOptions, readText } from '../kit/decode.ts';
import { checkSize } from '../kit/input.ts';
import { onOneLine, type Passage, passageOf, Spelling } from '../kit/markup/passage.ts';
import { type Piece, shifted } from '../kit/markup/pieces.ts';
import { MAX_MARKUP_BYTES, Skeleton } from '../kit/markup/skeleton.ts';
import { type Edit, splice } from '../kit/splice.ts';
import { type Cue, readCues } from './cues.ts';
import { directionMark, withoutEmbeddings } from './direction.ts';
import { type Line, linesOf } from './lines.ts';
import { sentencesOf } from './sentences.ts';
import { share } from './share.ts';

function format(vtt: boolean): Format {
  return {
    async read(input, context) {
      checkSize(input, MAX_MARKUP_BYTES);
      const skeleton = new Skeleton(input.name, await readText(input, decodeOptions(context)));
      const lines = readCues(skeleton, vtt).flatMap((cue) => linesOf(skeleton.source, cue, vtt));
      for (const sentence of sentencesOf(lines)) addSentence(skeleton, sentence, vtt);
      const [start, end] = LANGUAGE_HEADER.exec(skeleton.source)?.indices?.[1] ?? [];
      if (start && end) skeleton.addRewrite({ start, end, text: ({ target }) => target });
      return skeleton.document();
    },
  };
}

export const srtFormat = format(false);
export const vttFormat = format(true);

const LANGUAGE_HEADER = /^WEBVTT.*(?:\r?\n(?!.*-->).+){0,20}?\r?\nLanguage:[ \t]*([\w-]+)/d;

function addSentence(skeleton: Skeleton, lines: readonly Line[], vtt: boolean): void {
  const { start, content } = passageOfLines(lines);
  if (!hasWords(content)) return;
  const segment = skeleton.addSegment(start, content);
  const span = { start: lines[0]?.whole.start ?? 0, end: lines.at(-1)?.whole.end ?? 0 };
  skeleton.addRewrite({
    ...span,
    text(translation) {
      const answer = translation.of(segment);
      if (!answer || sameContent(answer, content)) return undefined;
      const edits = editsFor(answer, translation.target, lines, skeleton, vtt).map((edit) =>
        shifted(edit, -span.start),
      );
      return splice(skeleton.slice(span), edits);
    },
  });
}

function passageOfLines(lines: readonly Line[]): Passage {
  return passageOf(
    lines.flatMap(({ pieces, start }, index): readonly Piece[] =>
      index === 0 ? pieces : [{ kind: 'wrap', start, end: start }, ...pieces],
    ),
  );
}

/** Shares a sentence's translation among its lines. */
function editsFor(answer: Content, language: string, lines: readonly Line[], skeleton: Skeleton, vtt: boolean): Edit[] {
  const passage = passageOfLines(lines);
  const byCue = new Map<Cue, { line: Line; length: number }[]>();
  for (const [index, line] of lines.entries()) {
    cached(byCue, line.cue, () => []).push({ line, length: passage.lineLengths[index] ?? 0 });
  }
  const cues = [...byCue.values()];
  const lengths = cues.map((cue) => cue.map(({ length }) => length));
  const escapeText = vtt ? htmlEscaper(new Spelling(passage.pieces, skeleton.source)) : escapeSubRip;
  const write = (content: Content): string =>
    content
      .map((inline) => (typeof inline === 'string' ? escapeText(inline) : skeleton.slice(passage.original(inline))))
      .join('')
      .replaceAll('-->', vtt ? '--&gt;' : '→');
  const unbroken = answer.map((inline) => (typeof inline === 'string' ? withoutEmbeddings(onOneLine(inline)) : inline));
  return share(unbroken, lengths).flatMap((shares, cue) =>
    (cues[cue] ?? []).map(({ line }, row, all) => {
      const words = shares[row];
      return words ? replacement(line, write(words), language) : removal(line, all[row - 1]?.line ?? line);
    }),
  );
}

/** A direction mark goes after the tags that players look for at a line's start, and before a speaker's dash. */
function replacement({ start, end, lead }: Line, words: string, language: string): Edit {
  const dash = lead.replace(/^(?:<[^<>]*>|\{[^{}]*\})*/, '');
  return { start: start - dash.length, end, text: directionMark(words, language) + dash + words };
}

/** An empty line would end its cue, so a line that gets no words goes. Its tags join the line before. */
function removal(line: Line, before: Line): Edit {
  return { start: before.whole.end, end: line.whole.end, text: (line.lead + line.tail).trim() };
}

/** SubRip has no escapes, so what players would take for a tag gives way to a character that looks like it. */
function escapeSubRip(text: string): string {
  return text
    .replace(/<(?=\/?[A-Za-z])/g, '‹')
    .replace(/\{(?=\\|[A-Za-z]:)/g, '｛')
    .replace(/\\(?=[Nnh])/g, '＼');
}
