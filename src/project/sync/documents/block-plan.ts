import { alignBlocks, lengthRatio } from './align.ts';
import { type Block, isText, parseBlockFingerprint, wasText } from './blocks.ts';
import { differencesOf, type Hunk } from './differences.ts';
import type { HeldBlock, HeldPage, SourceBlocks } from './held-blocks.ts';

/** What a translated page has for one block of the source as it is now. */
export interface PlannedBlock {
  /** Made from the same words. */
  held?: HeldBlock;
  /** `held` already stands where it belongs. */
  isInPlace?: boolean;
  /** Made from the block's earlier words. */
  outdated?: HeldBlock;
}

export interface BlockPlan {
  /** One for each block of the source. */
  readonly planned: readonly PlannedBlock[];
  /** Those whose source is gone. */
  readonly removed: readonly HeldBlock[];
  /** The indexes of the page's blocks that answer nothing in the source. */
  readonly own: ReadonlySet<number>;
  /** The index of a source block near which the source has changed, where the page has another shape. */
  readonly obstacle: number | undefined;
}

/** Compares the source that a page was made from with the source as it is now. */
export function planBlocks(page: HeldPage, source: SourceBlocks, targets: readonly Block[]): BlockPlan {
  const { held } = page;
  const wordsOf = (print: string): string => parseBlockFingerprint(print).words;
  const { inOrder, moved, hunks } = differencesOf(
    held.map((each) => wordsOf(each.source)),
    source.fingerprints.map(wordsOf),
    () => true,
  );
  const planned = source.blocks.map((): PlannedBlock => ({}));
  for (const [old, at] of inOrder) planned[at] = { held: held[old], isInPlace: true };
  for (const [old, at] of moved) planned[at] = { held: held[old] };

  const own = new Set(page.own);
  const removed: HeldBlock[] = [];
  const isUnaligned = (each: HeldBlock | undefined): boolean => each?.author === 'unaligned';
  let obstacle = [...moved].find(([old]) => isUnaligned(held[old]))?.[1];
  for (const hunk of hunks) {
    const { old, fresh, after } = hunk;
    const next = planned[Math.max(after, ...fresh.slice(-1)) + 1]?.held;
    const isAmidUnaligned =
      isUnaligned(planned[after]?.held) && isUnaligned(next) && planned[after]?.held?.upTo === next?.upTo;
    if (old.some((at) => isUnaligned(held[at])) || (fresh.length > 0 && isAmidUnaligned))
      obstacle ??= fresh[0] ?? Math.max(0, after);

    for (const hasWords of [true, false]) {
      const gone = old.map((at) => held[at] as HeldBlock).filter((each) => wasText(each.source) === hasWords);
      const added = fresh.filter((at) => isText(source.blocks[at] as Block) === hasWords);
      if (gone.length !== added.length) for (const each of gone) removed.push(each);
      else for (const [step, at] of added.entries()) planned[at] = { outdated: gone[step] };
    }
    if (old.length === 0 && !adoptAdditions(hunk, planned, page, own, source, targets)) obstacle ??= fresh[0];
  }
  return { planned, removed, own, obstacle };
}

/** Pairs new blocks of the source with those that a person added at the same place. False if it cannot tell. */
function adoptAdditions(
  { fresh, after }: Hunk,
  planned: PlannedBlock[],
  { newlyOwn }: HeldPage,
  own: Set<number>,
  source: SourceBlocks,
  targets: readonly Block[],
): boolean {
  const previous = after < 0 ? -1 : planned[after]?.held?.at;
  const added: number[] = [];
  for (let at = (previous ?? Number.NaN) + 1; own.has(at); at++) if (newlyOwn.has(at)) added.push(at);
  if (added.length === 0 || fresh.length === 0) return true;

  const counterparts = alignBlocks(
    fresh.map((at) => source.blocks[at] as Block),
    added.map((at) => targets[at] as Block),
    lengthRatio(source.blocks, targets),
  );
  for (const [step, counterpart] of counterparts.entries()) {
    const [index, at] = [fresh[step] as number, added[counterpart as number]];
    if (at === undefined) continue;
    own.delete(at);
    planned[index] = {
      held: { source: source.fingerprints[index] as string, at, author: 'person', isAuthorGuessed: false },
      isInPlace: true,
    };
  }
  return !counterparts.includes('unclear');
}
