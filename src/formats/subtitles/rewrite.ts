import { cached } from '../../core/collections.ts';
import { type Content, hasWords, sameContent } from '../../core/segment.ts';
import { onOneLine, type Passage, passageOf } from '../kit/markup/passage.ts';
import { type Piece, shifted } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { type Edit, splice } from '../kit/splice.ts';
import type { Cue } from './cues.ts';
import { directionMark, withoutEmbeddings } from './direction.ts';
import type { Line } from './lines.ts';
import { share } from './share.ts';

/** How a subtitle format keeps a translation from being read as its syntax. */
export interface Escaping {
  textOf(passage: Passage): (text: string) => string;
  /** For what only a line's texts and tags make together. */
  line?(written: string): string;
}

/** Makes one segment of a sentence's lines. */
export function addSentence(skeleton: Skeleton, lines: readonly Line[], escaping: Escaping): void {
  const { start, content } = passageOfLines(lines);
  if (!hasWords(content)) return;
  const segment = skeleton.addSegment(start, content);
  const span = { start: lines[0]?.whole.start ?? 0, end: lines.at(-1)?.whole.end ?? 0 };
  skeleton.addRewrite({
    ...span,
    text(translation) {
      const answer = translation.of(segment);
      if (!answer || sameContent(answer, content)) return undefined;
      const edits = editsFor(answer, translation.target, lines, skeleton, escaping).map((edit) =>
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
function editsFor(
  answer: Content,
  language: string,
  lines: readonly Line[],
  skeleton: Skeleton,
  escaping: Escaping,
): Edit[] {
  const passage = passageOfLines(lines);
  const byCue = new Map<Cue, { line: Line; length: number }[]>();
  for (const [index, line] of lines.entries()) {
    cached(byCue, line.cue, () => []).push({ line, length: passage.lineLengths[index] ?? 0 });
  }
  const cues = [...byCue.values()];
  const lengths = cues.map((cue) => cue.map(({ length }) => length));
  const escapeText = escaping.textOf(passage);
  const { line: escapeLine = String } = escaping;
  const write = (content: Content): string =>
    escapeLine(
      content
        .map((inline) => (typeof inline === 'string' ? escapeText(inline) : skeleton.slice(passage.original(inline))))
        .join(''),
    );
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
