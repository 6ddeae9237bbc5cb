import { LineBreaker } from 'linebreak';
import { sum } from '../../../core/collections.ts';
import { ContentBuilder } from '../../../core/content-builder.ts';
import { type Content, isCode, type Segment } from '../../../core/segment.ts';
import { lastOf, leastBy, type Some } from '../lists.ts';
import { mainStyle } from './blocks.ts';
import type { Vocabulary } from './hyphenation.ts';
import { isListing } from './listings.ts';
import { type Block, blocksOf, isTable, type PageLayout, type Run, styleKey, textOf } from './model.ts';
import { joinLine } from './runs.ts';
import { LOWERCASE_START, SENTENCE_END } from './wrapping.ts';

/** How many footnotes, headers and captions may come between the halves of a paragraph. */
const MOST_BETWEEN = 30;
const WORDS = /\p{L}\p{M}*\p{L}\p{M}*|\p{Lo}/gu;

/**
 * Makes segments of blocks, joining a paragraph that runs on into the next column or page.
 * Each page is held until the next has been seen.
 */
export class TextFlows {
  readonly segments: Segment[] = [];
  readonly #vocabulary: Vocabulary;
  readonly #sequels = new WeakMap<Block, Block>();
  #held: PageLayout | undefined;

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /** Takes the next page, or none at the end, and gives the one before it, now complete. */
  push(page: PageLayout | undefined): PageLayout | undefined {
    const held = this.#held;
    this.#held = page;
    const [before, flow] = [flowOf(held), flowOf(page)];
    // A block that already has a part ends a paragraph from the page before, which cannot grow any more.
    this.#link([...before.filter(({ part }) => !part).slice(-MOST_BETWEEN), ...flow], new Set(before));
    for (const [at, block] of blocksOf(held?.regions ?? []).entries()) {
      if (!block.part && hasWords(block)) this.#addFlow(block, `page ${(held?.index ?? 0) + 1}, block ${at + 1}`);
    }
    return held;
  }

  #link(blocks: readonly Block[], onPageBefore: ReadonlySet<Block>): void {
    for (const [at, block] of blocks.entries()) {
      if (this.#sequels.has(block) || !breaksOff(block)) continue;
      const next = blocks.slice(at + 1, at + 1 + MOST_BETWEEN).find((other) => {
        const isAlike = other.style.size === block.style.size && other.style.family === block.style.family;
        return (
          isAlike && other.angle === block.angle && (other.lines.length > 1 || LOWERCASE_START.test(textOf(other.runs)))
        );
      });
      if (!next || next.marker || (onPageBefore.has(block) === onPageBefore.has(next) && next.top > block.bottom))
        continue;
      const isIndented = next.lines[0].left > next.left + 0.5 * next.style.size;
      const runsOn =
        /[-,\p{Ll}]$/u.test(textOf(block.runs)) &&
        block.lines.length > 1 &&
        !isIndented &&
        next.style.bold === block.style.bold;
      if (LOWERCASE_START.test(textOf(next.runs)) || runsOn) this.#sequels.set(block, next);
    }
  }

  #addFlow(first: Block, id: string): void {
    const blocks: Some<Block> = [first];
    for (let next = this.#sequels.get(first); next && !next.part; next = this.#sequels.get(next)) blocks.push(next);
    const runs: Run[] = [];
    for (const block of blocks) joinLine(runs, block.runs, this.#vocabulary);
    const main = mainStyle(runs) ?? first.style;
    const { content, originals } = contentOf(runs, styleKey(main));
    const flow = { index: this.segments.length, segment: { id, content }, style: main, originals };
    this.segments.push(flow.segment);
    const lengthOf = ({ runs }: Block): number => textOf(runs).length;
    let from = 0;
    for (const block of blocks) {
      const to = block === lastOf(blocks) ? 1 : from + lengthOf(block) / sum(blocks, lengthOf);
      block.part = { flow, from, to };
      from = to;
    }
  }
}

function flowOf(page: PageLayout | undefined): Block[] {
  return page?.regions.flatMap((region) => (!isTable(region) && hasWords(region) ? region : [])) ?? [];
}

/** A formula's few words, such as "max" or "if", are part of it. */
function hasWords({ runs, lines }: Block): boolean {
  if (lines.length === 1 && isListing({ text: textOf(runs), letters: runs })) return false;
  const plain = textOf(runs.map(({ text, inset }) => ({ text: inset ? ' ' : text })));
  const letters = plain.match(WORDS)?.join('').length ?? 0;
  const symbols = sum(runs, ({ inset }) => inset?.stamps.length ?? 0);
  return letters > 0 && (letters > symbols || /\p{L}{4}/u.test(plain));
}

/** Whether prose stops in mid-sentence at the end of a full line. */
function breaksOff({ runs, lines, right, style }: Block): boolean {
  const text = textOf(runs);
  const isFull = (lines.at(-1)?.right ?? 0) > right - 6 * style.size;
  return isFull && !SENTENCE_END.test(text) && text.split(' ').length > 4;
}

function contentOf(runs: readonly Run[], plainStyle: string): { content: Content; originals: Map<number, Run> } {
  const builder = new ContentBuilder<Run>();
  for (const run of runs) {
    if (run.inset) builder.atom('word', run);
    else if (styleKey(run.style) === plainStyle || /^[ .,;:]*$/.test(run.text)) builder.text(run.text);
    else {
      const [, before = '', words = '', after = ''] = /^( ?)(.*?)( ?)$/s.exec(run.text) ?? [];
      builder.text(before).open(run).text(words).close(run).text(after);
    }
  }
  const { content, original } = builder.build();
  return { content, originals: new Map(content.filter(isCode).map((code) => [code.id, original(code)])) };
}

/** The block's share of its text flow's translation, cut where a line may break. */
export function translatedRuns({ flow, from, to }: NonNullable<Block['part']>, translation: Content): Run[] {
  const styles = [flow.style];
  const runs = translation.flatMap((inline): Run[] => {
    if (typeof inline === 'string')
      return [
        {
          text: inline
            .replace(/[^\S\u00A0\u202F]+/g, ' ')
            .replace(/[\p{Cc}\uFFFC]/gu, '')
            .normalize(),
          style: styles.at(-1) ?? flow.style,
        },
      ];
    const original = flow.originals.get(inline.id);
    if (inline.kind === 'open') styles.push(original?.style ?? flow.style);
    if (inline.kind === 'close') styles.pop();
    return original?.inset ? [original] : [];
  });
  if (from === 0 && to === 1) return runs;
  const text = flatText(runs);
  const breaks = [0, ...[...new LineBreaker(text)].map(({ position }) => position)];
  const [start = 0, end = 0] = [from, to].map((share) =>
    leastBy(breaks, (position) => Math.abs(position - share * text.length)),
  );
  let at = 0;
  return runs.flatMap((run) => {
    const offset = at;
    at += run.inset ? 1 : run.text.length;
    if (at <= start || offset >= end) return [];
    return run.inset ? run : { ...run, text: run.text.slice(Math.max(0, start - offset), end - offset) };
  });
}

/** With one object replacement character for each inset. */
export function flatText(runs: readonly Run[]): string {
  return runs.map(({ text, inset }) => (inset ? '\uFFFC' : text)).join('');
}
