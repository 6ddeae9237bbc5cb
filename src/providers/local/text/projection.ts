import { compact, type GlossedContent, type Inline, type Term } from '../../../core/segment.ts';
import type { AlignedText } from './aligned-text.ts';
import { JOINING, type Range, toWordEdges } from './range.ts';
import type { Annotation, Point, Source, Span } from './source.ts';

/** Formatting covers whole words where it can. Two spans may have to share a word, such as a German compound. */
const GRAINS = [new RegExp(String.raw`${JOINING}+|\S\p{M}*`, 'gu'), /\S\p{M}*/gu];
const SUBSTANCE = /[\p{L}\p{N}\uFFFC]/u;
/** A word joins a span if more than this share of it comes from the span's words. */
const THRESHOLD = 0.5;

/** Content that goes into the translation at an offset, in place of `length` characters. */
interface Insertion {
  readonly offset: number;
  readonly length?: number;
  readonly content: readonly Inline[];
}

/** Puts the source's formatting, breaks and slots into its translation. Undefined if it has too few letters for that. */
export function project(source: Source, target: AlignedText): GlossedContent | undefined {
  if (source.annotations.length === 0) return assemble(target, []);
  for (const grain of GRAINS) {
    const whole = { start: 0, end: source.text.length };
    const insertions = new Projection(source, target).place(source.annotations, whole, target.rangesOf(grain));
    if (insertions) return assemble(target, insertions);
  }
  return undefined;
}

function assemble({ text, alignments }: AlignedText, insertions: readonly Insertion[]): GlossedContent {
  const content: (Inline | Term)[] = [];
  let at = 0;
  for (const { offset, length = 0, content: inserted } of [...insertions, { offset: text.length, content: [] }]) {
    for (; at < offset; at++) content.push(...(alignments[at]?.slot?.content ?? [text.charAt(at)]));
    content.push(...inserted);
    at = Math.max(at, offset + length);
  }
  return compact(content);
}

const isSpan = (annotation: Annotation): annotation is Span => 'id' in annotation;

class Projection {
  readonly #source: string;
  readonly #target: AlignedText;

  constructor(source: Source, target: AlignedText) {
    this.#source = source.text;
    this.#target = target;
  }

  /** Places the annotations of one part of the source among the words of its translation, in reading order. */
  place(annotations: readonly Annotation[], parent: Range, words: readonly Range[]): Insertion[] | undefined {
    const free = words.map(() => true);
    const runs = new Map<Span, Range>();
    // Short spans choose first, so that a long neighbour cannot take their only word.
    for (const span of annotations.filter(isSpan).sort((a, b) => a.end - a.start - (b.end - b.start))) {
      const run = this.#bestRun(span, words, free);
      if (!run) return undefined;
      free.fill(false, run.start, run.end);
      runs.set(span, run);
    }
    const covered = [...runs.values()].map((run) => extentOf(words.slice(run.start, run.end)));

    const groups: Insertion[][] = [];
    for (const annotation of annotations) {
      if (!isSpan(annotation)) {
        groups.push([this.#placePoint(annotation, parent, words, covered)]);
        continue;
      }
      const { id, children } = annotation;
      const run = runs.get(annotation) as Range;
      const inside = words.slice(run.start, run.end);
      const inner = this.place(children, annotation, inside);
      if (!inner) return undefined;
      const { start, end } = extentOf(inside);
      groups.push([
        { offset: start, content: [{ kind: 'open', id }] },
        ...inner,
        { offset: end, content: [{ kind: 'close', id }] },
      ]);
    }
    const middleOf = (group: Insertion[]): number =>
      (group[0] as Insertion).offset + (group.at(-1) as Insertion).offset;
    return groups.sort((a, b) => middleOf(a) - middleOf(b)).flat();
  }

  /** The run of free words that takes most from the span, and least from elsewhere. */
  #bestRun(span: Span, words: readonly Range[], free: readonly boolean[]): Range | undefined {
    const range = toWordEdges(this.#source, span);
    const spanText = this.#source.slice(range.start, range.end).trim();
    const textOf = ({ start, end }: Range): string => this.#target.text.slice(start, end);
    const isSign = (text: string): boolean => !SUBSTANCE.test(text);
    // A run starts or ends with a sign only if the span does.
    const [startsWithSign, endsWithSign] = [isSign(spanText.slice(0, 1)), isSign(spanText.slice(-1))];
    let best: (Range & { score: number }) | undefined;
    let run: { start: number; score: number; hasSubstance: boolean } | undefined;
    for (const [at, word] of words.entries()) {
      const sign = isSign(textOf(word));
      if (!free[at] || (run && run.score < 0)) run = undefined;
      if (!free[at] || (!run && sign && !startsWithSign)) continue;
      run ??= { start: at, score: 0, hasSubstance: isSign(spanText) };
      // Attention to signs is unreliable, so they count for little.
      run.score += (this.#target.share(word, range) - THRESHOLD) * (sign ? 0.2 : 1);
      run.hasSubstance ||= !sign;
      const canEnd = run.hasSubstance && (!sign || endsWithSign);
      if (canEnd && run.score > (best?.score ?? Number.NEGATIVE_INFINITY))
        best = { start: run.start, end: at + 1, score: run.score };
    }
    return best;
  }

  /** A point stays outside the spans beside it, which are `covered`. */
  #placePoint(point: Point, parent: Range, words: readonly Range[], covered: readonly Range[]): Insertion {
    const { offset, content, anchor } = point;
    const whole = extentOf(words);
    const isBlank = (start: number, end: number): boolean => !/\S/.test(this.#source.slice(start, end));
    if (isBlank(parent.start, offset)) return { offset: whole.start, content };
    if (isBlank(offset, parent.end)) return { offset: whole.end, content };

    const wanted = anchor === 'space' ? this.#gapFor(offset, words) : this.#sideOfAnchor(point, words);
    const around = covered.find(({ start, end }) => start < wanted && wanted < end);
    const at = around ? (anchor === 'after' ? around.start : around.end) : wanted;
    return { offset: at, content, length: anchor === 'space' && this.#target.text[at] === ' ' ? 1 : 0 };
  }

  /** Between two words, and at a space if the translation has any. */
  #gapFor(offset: number, words: readonly Range[]): number {
    const gaps = words.slice(0, -1).map((word) => word.end);
    const spaces = gaps.filter((gap) => this.#target.text[gap] === ' ');
    const wanted = words[this.#target.cutAt(offset, words) - 1]?.end ?? 0;
    const candidates = spaces.length > 0 ? spaces : gaps;
    return maxBy(candidates, (gap) => -Math.abs(gap - wanted)) ?? extentOf(words).end;
  }

  #sideOfAnchor({ offset, anchor }: Point, words: readonly Range[]): number {
    const start = anchor === 'before' ? offset - 1 : offset;
    const range = toWordEdges(this.#source, { start, end: start + 1 });
    const anchorText = this.#source.slice(range.start, range.end);
    const scoreOf = (word: Range): number => {
      const text = this.#target.text.slice(word.start, word.end);
      const share = this.#target.share(word, range);
      return share * (text === anchorText ? 10 : 1) * (SUBSTANCE.test(text) === SUBSTANCE.test(anchorText) ? 1 : 0.1);
    };
    const word = maxBy(words, scoreOf) as Range;
    return anchor === 'before' ? word.end : word.start;
  }
}

function extentOf(words: readonly Range[]): Range {
  return { start: words[0]?.start ?? 0, end: words.at(-1)?.end ?? 0 };
}

function maxBy<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(scores.reduce((most, next) => Math.max(most, next), Number.NEGATIVE_INFINITY))];
}
