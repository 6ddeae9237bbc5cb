import { cached } from '../../../core/collections.ts';
import type { Block, BlockList } from './blocks.ts';

/** The new text for one block of the source. */
export interface WrittenBlock {
  /** Undefined if the page answers it in another shape, and stays as it is there. */
  readonly text: string | undefined;
  /** The index of the page's block whose place it takes, or after which the page's answer ends. */
  readonly place: number | undefined;
}

/**
 * Puts a page together: its own order where the source's blocks have not moved, and each new block after the one that
 * it follows in the source. The blocks at `untouched` stay where they are.
 */
export function assemblePage(
  source: BlockList,
  written: readonly WrittenBlock[],
  page: BlockList,
  untouched: ReadonlySet<number>,
  lineEnd: string,
): string {
  const inPlace = new Map<number, number>();
  const following = new Map<number, number[]>();
  let anchor = -1;
  for (const [index, { text, place }] of written.entries()) {
    if (place === undefined) cached(following, anchor, () => []).push(index);
    else if (text !== undefined) inPlace.set(place, index);
    anchor = place ?? anchor;
  }

  const parts: string[] = [];
  // What the last part was in the page and in the source, which tells whose white space fits before the next.
  let last: { place?: number; index?: number } = { place: -1, index: -1 };
  function add(text: string, place?: number, index?: number): void {
    const ownLead = page.blocks[place ?? -1]?.lead;
    const sourceLead = source.blocks[index ?? -1]?.lead.replace(/\r\n|\n|\r/g, lineEnd);
    const [followsInPage, followsInSource] = [
      last.place === (place ?? Number.NaN) - 1,
      last.index === (index ?? Number.NaN) - 1,
    ];
    const agree = sourceLead === undefined || (sourceLead === '') === (ownLead === '');
    const lead = followsInPage && (agree || !followsInSource) ? ownLead : (sourceLead ?? ownLead);
    const wasFirst = lead === '' && parts.length > 0 && (index === 0 || place === 0) && !followsInSource;
    parts.push(
      parts.length === 0 && !followsInPage && !followsInSource ? '' : wasFirst ? lineEnd + lineEnd : (lead ?? ''),
      text,
    );
    last = { place, index };
  }

  let waiting = following.get(-1) ?? [];
  const addWaiting = (): void => {
    for (const index of waiting) add(written[index]?.text ?? '', undefined, index);
    waiting = [];
  };
  for (const [place, block] of page.blocks.entries()) {
    const index = inPlace.get(place);
    // A person's own blocks stay next to the one before them, unless a new block continues that one's line.
    if (!untouched.has(place) || continuesLine(source.blocks[waiting[0] ?? -1])) addWaiting();
    if (index !== undefined) add(written[index]?.text ?? '', place, index);
    else if (untouched.has(place)) add(block.text, place);
    waiting = waiting.concat(following.get(place) ?? []);
  }
  addWaiting();
  return parts.join('') + (page.blocks.length > 0 ? page.tail : source.tail);
}

function continuesLine(block: Block | undefined): boolean {
  return block?.lead === '' && block.start > 0;
}
