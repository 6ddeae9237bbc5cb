import type { Content, Inline } from '../../core/segment.ts';

const UNSPACED = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}！-～]/u;
const SENTENCE_END = /[\p{Sentence_Terminal}…][\p{Pe}\p{Pf}\p{Pi}"']*$/u;
const CANNOT_START_LINE = /[\p{Po}\p{Pe}\p{Pf}\p{Lm}\s]/u;
const CANNOT_END_LINE = /[\p{Ps}\p{Pi}\s]/u;

export function endsSentence(text: string): boolean {
  return SENTENCE_END.test(text.trimEnd().slice(-8));
}

/** What a line end between two lines stands for: a space, or nothing in a script that has no spaces. */
export function jointBetween(before: string, after: string): string {
  return UNSPACED.test(before.at(-1) ?? '') && UNSPACED.test(after[0] ?? '') ? '' : ' ';
}

/** A place where a line may end: the spaces from `start` to `end` of the string at `index` give way to it. */
interface Gap {
  readonly index: number;
  readonly start: number;
  readonly end: number;
  /** The length of all that comes before it. */
  readonly position: number;
}

export interface WrapRules {
  /** Whether a line may end between two words of a script that has no spaces. */
  readonly betweenUnspacedWords: boolean;
  /** Whether a line may begin with this text. */
  mayStartLine?(text: string): boolean;
}

/** The length by which lines are measured. Codes have none. */
function textLength(content: Content): number {
  return content.reduce((sum, inline) => sum + (typeof inline === 'string' ? inline.length : 0), 0);
}

/**
 * Divides a translation into lines that are in proportion to the source's, whose `lengths` include the space that
 * joined each to the next. With too few places to break, it gives fewer lines. A span may open in one and close in another.
 */
export function wrapLike(content: Content, lengths: readonly number[], rules: WrapRules): Content[] {
  if (lengths.length < 2) return [content];
  const gaps = gapsIn(content, rules);
  const scale = textLength(content) / lengths.reduce((sum, length) => sum + length, 0);
  const count = Math.min(lengths.length - 1, gaps.length);
  const chosen: Gap[] = [];
  let [next, ideal] = [0, 0];
  for (const length of lengths.slice(0, count)) {
    ideal += length * scale;
    const distance = (at: number): number => Math.abs((gaps[at]?.position ?? 0) - ideal);
    const last = gaps.length - (count - chosen.length);
    while (next < last && distance(next + 1) < distance(next)) next++;
    chosen.push(gaps[next++] as Gap);
  }
  return cutAt(content, chosen);
}

let words: Intl.Segmenter | undefined;

/** Where words begin, apart from the first. The segmenter's time is quadratic, so it sees a stretch at a time. */
function* wordStarts(text: string): Generator<number> {
  words ??= new Intl.Segmenter('und', { granularity: 'word' });
  for (const stretch of text.matchAll(/\S{1,1000}/gu)) {
    for (const { index } of words.segment(stretch[0])) if (index > 0) yield stretch.index + index;
  }
}

function gapsIn(content: Content, { betweenUnspacedWords, mayStartLine }: WrapRules): Gap[] {
  const gaps: Gap[] = [];
  let offset = 0;
  for (const [index, text] of content.entries()) {
    if (typeof text !== 'string') continue;
    const add = (start: number, end: number): void => {
      const atEdge = (index === 0 && start === 0) || (index === content.length - 1 && end === text.length);
      if (atEdge || mayStartLine?.(text.slice(end, end + 16)) === false) return;
      gaps.push({ index, start, end, position: offset + end });
    };
    for (const spaces of text.matchAll(/ +/g)) add(spaces.index, spaces.index + spaces[0].length);
    if (betweenUnspacedWords && UNSPACED.test(text)) {
      for (const at of wordStarts(text)) {
        const [before = '', after = ''] = [text[at - 1], text[at]];
        const allowed = !CANNOT_END_LINE.test(before) && !CANNOT_START_LINE.test(after);
        if (allowed && jointBetween(before, after) === '') add(at, at);
      }
    }
    offset += text.length;
  }
  return gaps.sort((a, b) => a.position - b.position);
}

function cutAt(content: Content, gaps: readonly Gap[]): Content[] {
  let line: Inline[] = [];
  const lines = [line];
  let next = 0;
  for (const [index, inline] of content.entries()) {
    if (typeof inline !== 'string') {
      line.push(inline);
      continue;
    }
    let from = 0;
    for (let gap = gaps[next]; gap?.index === index; gap = gaps[++next]) {
      if (gap.start > from) line.push(inline.slice(from, gap.start));
      from = gap.end;
      line = [];
      lines.push(line);
    }
    if (from < inline.length) line.push(inline.slice(from));
  }
  return lines;
}
