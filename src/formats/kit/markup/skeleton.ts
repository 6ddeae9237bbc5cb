import { firstIndex } from '../../../core/collections.ts';
import type { DiagnosticDetails } from '../../../core/diagnostics.ts';
import { InputError, placeAt } from '../../../core/errors.ts';
import { hasWords, type Segment, sameContent } from '../../../core/segment.ts';
import type { Document, Translation } from '../../format.ts';
import type { DecodedText } from '../decode.ts';
import { tooMany } from '../input.ts';
import { type Edit, spliceWithin } from '../splice.ts';
import { type SegmentPlace, TextDocument } from '../text-document.ts';
import { layOut, type OutputPiece, type Passage, passageOf } from './passage.ts';
import { type Boundary, type Piece, paired, runsOf, type Span, trimmed } from './pieces.ts';

/** Limits for the files that are held whole as a skeleton. */
export const MAX_MARKUP_BYTES = 20 * 2 ** 20;
const MAX_SEGMENTS = 200_000;

/** A span of the source, with the rewrites inside it made. */
export type Copy = (span: Span) => string;

/** A span that may change. One may lie inside another, as an `alt` does in a sentence. */
export interface Rewrite extends Span {
  /** Undefined keeps the span, and lets those inside it change. */
  text(translation: Translation, copy: Copy): string | undefined;
}

/** A last change to a span in which a rewrite took effect. */
interface Finish extends Span {
  finish(text: string): string;
}

/** Writes a translated passage in the syntax of its place. */
export type Writer = (parts: readonly OutputPiece[], passage: Passage, copy: Copy, target: string) => string;

/** What a file tells translators about a text. */
type Guidance = Pick<Segment, 'key' | 'note' | 'headingLevel'>;

/** Where a segment starts. One that is a single stretch of the file also has an end, and may have its pieces. */
interface Location {
  readonly start: number;
  readonly end?: number;
  readonly pieces?: readonly Piece[];
  readonly frame?: SegmentPlace['frame'];
}

/** A file's text and the places in it that a translation changes. */
export class Skeleton {
  readonly file: string;
  readonly source: string;
  readonly #bom: boolean;
  readonly #rewrites: (Rewrite | Finish)[] = [];
  readonly #segments = new Map<Segment, Location>();
  readonly #lineStarts = [0];

  constructor(file: string, { text, bom }: Pick<DecodedText, 'text' | 'bom'>) {
    this.file = file;
    this.source = text;
    this.#bom = bom;
    for (const { index, 0: ending } of text.matchAll(/\r\n?|\n/g)) this.#lineStarts.push(index + ending.length);
  }

  /** Makes a segment of each run of pieces that has words. `label` tells it from others on its line. */
  addProse(pieces: Iterable<Piece | Boundary>, write: Writer, label?: string, guidance?: Guidance): Segment[] {
    const segments: Segment[] = [];
    for (const run of runsOf(pieces)) {
      const kept = trimmed(paired(run));
      const { start, end, content } = passageOf(kept);
      if (!hasWords(content)) continue;
      const segment = Object.assign(this.addSegment({ start, end, pieces: kept }, content, label), guidance);
      segments.push(segment);
      this.addRewrite({
        start,
        end,
        text(translation, copy) {
          const answer = translation.of(segment);
          if (!answer || sameContent(answer, segment.content)) return undefined;
          // Made again, since keeping it for every segment would double the memory that a file takes.
          const passage = passageOf(kept);
          return write(layOut(passage, answer), passage, copy, translation.target);
        },
      });
    }
    return segments;
  }

  addSegment(at: number | Location, content: Segment['content'], label?: string): Segment {
    const location = typeof at === 'number' ? { start: at } : at;
    const { start } = location;
    const segment = { id: `line ${this.lineAt(start)}${label ? `, ${label}` : ''}`, content };
    if (this.#segments.set(segment, location).size > MAX_SEGMENTS) {
      throw tooMany(placeAt(this.file, this.source, start), MAX_SEGMENTS, 'texts');
    }
    return segment;
  }

  /** Widens a segment's place to the markup that must change with it, so that no update takes the two apart. */
  frame(segment: Segment, { start, end }: Span, frame: readonly string[]): void {
    this.#segments.set(segment, { ...this.#segments.get(segment), start, end, frame });
  }

  /** Its span must not be empty. Of two on one span, the later is the outer. */
  addRewrite(rewrite: Rewrite): void {
    this.#rewrites.push(rewrite);
  }

  /** Changes a span's text as a whole, if a rewrite inside it took effect. Add it after those. */
  addFinish(span: Span, finish: (text: string) => string): void {
    this.#rewrites.push({ start: span.start, end: span.end, finish });
  }

  slice({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  lineAt(offset: number): number {
    return firstIndex(this.#lineStarts, (start) => start > offset);
  }

  /** Where a line ends, with its line end. Past the last line, that is the end of the file. */
  endOfLine(line: number): number {
    return this.#lineStarts[line] ?? this.source.length;
  }

  refuse(offset: number, reason: string, details: DiagnosticDetails): never {
    throw new InputError(placeAt(this.file, this.source, offset), reason, details);
  }

  document(): Document {
    const rewrites = this.#rewrites.toReversed().sort((a, b) => a.start - b.start || b.end - a.end);
    return new TextDocument({
      text: this.source,
      bom: this.#bom,
      segments: [...this.#segments].sort(([, a], [, b]) => a.start - b.start).map(([segment]) => segment),
      placeOf: (segment) => this.#placeOf(segment),
      editsFor: (translation) => editsOf(this.source, rewrites, translation),
    });
  }

  #placeOf(segment: Segment): SegmentPlace | undefined {
    const { start = 0, end, pieces, frame } = this.#segments.get(segment) ?? {};
    if (end === undefined) return undefined;
    let passage: Passage | undefined;
    const markupOf: SegmentPlace['markupOf'] = (code) => {
      passage ??= passageOf(pieces ?? []);
      return this.slice(passage.original(code));
    };
    return { start, end, markupOf: pieces && markupOf, frame };
  }
}

/** Takes rewrites in order of their start, the outer before the inner. */
function editsOf(source: string, rewrites: readonly (Rewrite | Finish)[], translation: Translation): Edit[] {
  function editsIn(span: Span, outer: number): Edit[] {
    const edits: Edit[] = [];
    const first = firstIndex(rewrites, ({ start }) => start >= span.start);
    for (let index = Math.max(first, outer + 1); index < rewrites.length; index++) {
      const rewrite = rewrites[index] as Rewrite | Finish;
      const { start, end } = rewrite;
      if (start >= span.end) break;
      if (start < (edits.at(-1)?.end ?? 0) || end > span.end) continue;
      if ('finish' in rewrite) {
        edits.push(...finished(source, rewrite, editsIn(rewrite, index)));
        continue;
      }
      const text = rewrite.text(translation, (inner) => copy(inner, index));
      if (text !== undefined) edits.push({ start, end, text });
    }
    return edits;
  }
  const copy = (span: Span, outer: number): string => spliceWithin(source, span, editsIn(span, outer));
  return editsIn({ start: 0, end: source.length }, -1);
}

/** Where it only changes what follows the inner edits, they stay apart, so that each segment keeps its own. */
function finished(source: string, { start, end, finish }: Finish, inner: readonly Edit[]): Edit[] {
  const text = spliceWithin(source, { start, end }, inner);
  const last = inner.at(-1);
  if (!last || text === source.slice(start, end)) return [];
  const edited = text.slice(0, text.length - (end - last.end));
  const final = finish(text);
  if (!final.startsWith(edited)) return [{ start, end, text: final }];
  return [...inner, { start: last.end, end, text: final.slice(edited.length) }];
}

/** The writer for a syntax that needs nothing but its text escaped. */
export function escaping(escaperFor: (passage: Passage) => (text: string) => string): Writer {
  return (parts, passage, copy) => {
    const escapeText = escaperFor(passage);
    return parts.map((part) => (typeof part === 'string' ? escapeText(part) : copy(part))).join('');
  };
}
