import { sum } from '../../../core/collections.ts';
import { shortFingerprint } from '../../lock/fingerprint.ts';
import type { Author, OutputRecord, TextRecord } from '../../lock/record.ts';
import { guessAuthor } from '../heuristics.ts';
import { alignBlocks, type Counterpart, lengthRatio } from './align.ts';
import { type Block, isText, parseBlockFingerprint, plainWordsOf, wasText } from './blocks.ts';
import { differencesOf } from './differences.ts';

/** In a page that is otherwise translated, a longer text that is still the source's is taken to be untranslated. */
const MOST_WORDS_LEFT_ON_PURPOSE = 12;

/** What a translated page has for one block of the source that it was made from. */
export interface HeldBlock {
  /** That block's fingerprint. */
  readonly source: string;
  /** The index of its translation among the page's blocks. Undefined if it has none, or if it is `unaligned`. */
  readonly at?: number;
  /** For one that is `unaligned`: the index of the last block that may hold its translation. */
  readonly upTo?: number;
  readonly author: Author;
  readonly isAuthorGuessed: boolean;
}

export interface HeldPage {
  /** In the order of the source that the page was made from. */
  readonly held: readonly HeldBlock[];
  /** The indexes of the blocks that a person added, which answer nothing in that source. */
  readonly own: ReadonlySet<number>;
  /** Those of them that the lock file does not know yet. */
  readonly newlyOwn: ReadonlySet<number>;
}

/** A source document, with the fingerprint of each block. */
export interface SourceBlocks {
  readonly blocks: readonly Block[];
  readonly fingerprints: readonly string[];
}

/** Takes a page that the lock file does not know for a translation of the source as it is now. */
export function adoptPage(source: SourceBlocks, targets: readonly Block[]): HeldPage {
  const counterparts = alignBlocks(source.blocks, targets, lengthRatio(source.blocks, targets));
  const texts = source.blocks.flatMap((block, at) => {
    const target = targets[counterparts[at] as number];
    return target && isText(block) ? [plainWordsOf(target) === plainWordsOf(block)] : [];
  });
  const isMostlyTranslated = texts.filter((isCopy) => !isCopy).length > texts.length / 2;
  const authorOf = (block: Block, target: Block): Author => {
    if (!isText(block)) return shortFingerprint(block.text) === shortFingerprint(target.text) ? 'machine' : 'person';
    const words = plainWordsOf(target);
    if (words !== plainWordsOf(block)) return guessAuthor(words);
    return isMostlyTranslated && words.split(/\s+/).length <= MOST_WORDS_LEFT_ON_PURPOSE ? 'person' : 'untranslated';
  };
  const { held, own } = settle(source.fingerprints, counterparts, [...targets.keys()], -1);
  const credited = held.map((each, at): HeldBlock => {
    const target = targets[each.at ?? -1];
    return target ? { ...each, author: authorOf(source.blocks[at] as Block, target), isAuthorGuessed: true } : each;
  });
  return { held: credited, own: new Set(own), newlyOwn: new Set() };
}

/** Finds the blocks that the lock file knows in a page that people may have edited since. */
export function recognisePage(
  records: readonly OutputRecord[],
  source: SourceBlocks,
  targets: readonly Block[],
): HeldPage {
  const prints = targets.map(({ text }) => shortFingerprint(text));
  const { blocks: recorded = [], ownBlocks = [] } = truestOf(records, prints);
  const isKnown = new Set(recorded.map(({ target }) => target));
  const knownOwn = new Set(ownBlocks.filter((print) => !isKnown.has(print)));
  const own = new Set([...prints.keys()].filter((at) => knownOwn.has(prints[at] as string)));
  const rest = [...prints.keys()].filter((at) => !own.has(at));
  const { inOrder, moved, hunks } = differencesOf(
    recorded.map(({ target }) => target),
    rest.map((at) => prints[at] as string),
    (at) => wasText((recorded[at] as TextRecord).source),
  );

  const held: HeldBlock[] = [];
  for (const [at, found] of [...inOrder, ...moved]) {
    const { source: print, author } = recorded[at] as TextRecord;
    held[at] = { source: print, at: rest[found], author, isAuthorGuessed: false };
  }
  const sourceByWords = new Map(
    source.fingerprints.map((print, at) => [parseBlockFingerprint(print).words, source.blocks[at] as Block]),
  );
  const newlyOwn = new Set<number>();
  let ratio: number | undefined;
  for (const { old, fresh, after } of hunks) {
    const lost = old.map((at) => recorded[at] as TextRecord);
    const edited = fresh.map((at) => rest[at] as number);
    const blocks = edited.map((at) => targets[at] as Block);
    const sources = lost.map(({ source: print }) => sourceByWords.get(parseBlockFingerprint(print).words));
    const isOneForOne =
      lost.length === blocks.length &&
      lost.every(
        (record, at) => record.author !== 'unaligned' && wasText(record.source) === isText(blocks[at] as Block),
      );
    let counterparts: Counterpart[] = lost.map((_, at) =>
      blocks.length === 0 ? 'absent' : isOneForOne ? at : 'unclear',
    );
    if (counterparts[0] === 'unclear' && sources.every((block) => block !== undefined)) {
      ratio ??= lengthRatio(source.blocks, targets);
      counterparts = alignBlocks(sources, blocks, ratio);
    }
    const settled = settle(
      lost.map((record) => record.source),
      counterparts,
      edited,
      rest[after] ?? -1,
    );
    for (const [at, each] of settled.held.entries()) held[old[at] as number] = each;
    for (const at of settled.own) newlyOwn.add(at);
  }
  return { held, own: new Set([...own, ...newlyOwn]), newlyOwn };
}

/** Of the records that a crash left, the one that the page agrees with most. */
function truestOf(records: readonly OutputRecord[], prints: readonly string[]): OutputRecord {
  const agreement = ({ blocks = [] }: OutputRecord): number => {
    const { inOrder, hunks } = differencesOf(
      blocks.map(({ target }) => target),
      prints,
      () => false,
    );
    return inOrder.size - sum(hunks, ({ old, fresh }) => Math.max(old.length, fresh.length));
  };
  return records.reduce((best, record) => (agreement(record) >= agreement(best) ? record : best));
}

/** `indexes` are those in the page of the blocks that were aligned, and `before` is that of the block before them. */
function settle(
  sources: readonly string[],
  counterparts: readonly Counterpart[],
  indexes: readonly number[],
  before: number,
): { held: HeldBlock[]; own: number[] } {
  const own: number[] = [];
  const held: HeldBlock[] = [];
  let next = 0;
  let unclear: number[] = [];
  // The blocks between two sure pairs answer the unclear sources there, if there are any.
  const closeStretch = (end: number): void => {
    for (const at of unclear) {
      held[at] = {
        source: sources[at] as string,
        upTo: indexes[end - 1] ?? before,
        author: 'unaligned',
        isAuthorGuessed: false,
      };
    }
    if (unclear.length === 0) for (const index of indexes.slice(next, end)) own.push(index);
    [next, unclear] = [end + 1, []];
  };
  for (const [at, counterpart] of counterparts.entries()) {
    const source = sources[at] as string;
    if (counterpart === 'unclear') unclear.push(at);
    else if (counterpart === 'absent') held[at] = { source, author: 'untranslated', isAuthorGuessed: false };
    else {
      closeStretch(counterpart);
      held[at] = { source, at: indexes[counterpart], author: 'person', isAuthorGuessed: false };
    }
  }
  closeStretch(indexes.length);
  return { held, own };
}
