import { packBestFit } from './best-fit.ts';
import type { Effort } from './effort.ts';
import { packInOrder } from './in-order.ts';
import { blocksBound } from './lower-bound.ts';
import { type Problem, sumOf, widthFor } from './problem.ts';
import { bytesBind, type Scale, weigh } from './scale.ts';
import { packTiers } from './tiers.ts';
import { tighten } from './tighten.ts';

/** Items that travel together, into `width` languages at a time until all are covered. */
export interface Batch {
  readonly items: readonly number[];
  readonly width: number;
}

/** Some items that all want the same number of languages. */
export interface Batching {
  readonly problem: Problem;
  readonly items: readonly number[];
  readonly languageCount: number;
  readonly effort: Effort;
}

export function requestCount(batches: readonly Batch[], languageCount: number): number {
  return batches.reduce((sum, { width }) => sum + Math.ceil(languageCount / width), 0);
}

/** Tries one method after another until one reaches `bound`. On a tie the earlier wins, and the first keeps the order. */
export function planBatches(batching: Batching, bound: number): Batch[] {
  const { languageCount } = batching;
  let best = inOrder(batching);
  for (const method of [inTiers, oneLanguageAtATime, allLanguagesAtOnce]) {
    const toBeat = requestCount(best, languageCount);
    if (toBeat <= bound) break;
    const batches = method(batching, toBeat);
    if (batches && requestCount(batches, languageCount) < toBeat) best = batches;
  }
  return best;
}

/** For each number of requests that a batch could take, the narrowest width that does it. Widest first. */
function widthsOf({ problem, languageCount }: Batching): number[] {
  const widths: number[] = [];
  for (let width = Math.min(languageCount, problem.limits.maxLanguages); width >= 1; width--) {
    width = Math.ceil(languageCount / Math.ceil(languageCount / width));
    widths.push(width);
  }
  return widths;
}

function inOrder(batching: Batching): Batch[] {
  const { problem, items, languageCount } = batching;
  const largest = items.reduce((most, item) => Math.max(most, problem.sizes[item] ?? 0), 0);
  const fitting = widthsOf(batching).filter((width) => width <= widthFor(largest, problem.limits));
  const [widest = 1] = fitting;
  const width = fitting.find((candidate) => candidate > 1 && languageCount % candidate === 0) ?? widest;
  return withWideRemainder(batching, packInOrder(problem, items, width), width);
}

function inTiers(batching: Batching): Batch[] {
  const { problem, items, languageCount } = batching;
  const widths = widthsOf(batching);
  const [widest = 1] = widths;
  // Narrower requests hold more characters of each language, but no more bytes.
  const narrowest = bytesBind(problem, items, widest) ? widest : 1;
  const scale = weigh(problem, items, narrowest);
  const tiers = widths
    .filter((width) => width >= narrowest)
    .map((width) => {
      const capacity = scale.capacity / (width / narrowest);
      return {
        width,
        requests: Math.ceil(languageCount / width),
        capacity: scale.whole ? Math.floor(capacity) : capacity,
      };
    });
  return packTiers(scale, tiers).map(({ tier, positions }) => ({
    items: itemsAt(scale, positions),
    width: tier.width,
  }));
}

function oneLanguageAtATime(batching: Batching, toBeat: number): Batch[] | undefined {
  const { problem, items, languageCount } = batching;
  const bound = boundAtWidth(problem, items, 1);
  if ((bound - 1) * languageCount + 1 >= toBeat) return undefined;
  return withWideRemainder(batching, packTightly(batching, items, 1, bound), 1);
}

/** Texts that are too long for that go alone. */
function allLanguagesAtOnce(batching: Batching, toBeat: number): Batch[] | undefined {
  const { problem, items, languageCount } = batching;
  const [width = 1] = widthsOf(batching);
  if (width === 1) return undefined;
  const short: number[] = [];
  const alone: Batch[] = [];
  for (const item of items) {
    const most = widthFor(problem.sizes[item] ?? 0, problem.limits);
    if (most >= width) short.push(item);
    else alone.push({ items: [item], width: most });
  }
  const bound = boundAtWidth(problem, short, width);
  if (requestCount(alone, languageCount) + bound * Math.ceil(languageCount / width) >= toBeat) return undefined;
  return alone.concat(packTightly(batching, short, width, bound).map((bin) => ({ items: bin, width })));
}

function boundAtWidth(problem: Problem, items: readonly number[], width: number): number {
  if (items.length === 0) return 0;
  const limits = { ...problem.limits, maxCharacters: problem.limits.maxCharacters / width };
  return blocksBound({ ...problem, limits }, [{ items, languages: [0] }]);
}

/** Plain bin packing, at one width. */
function packTightly(
  { problem, effort }: Batching,
  items: readonly number[],
  width: number,
  bound: number,
): number[][] {
  const scale = weigh(problem, items, width);
  let bins = packTiers(scale, [{ capacity: scale.capacity, requests: 1 }]).map((bin) => bin.positions);
  if (bins.length > bound) {
    const bestFit = packBestFit(scale);
    bins = tighten(scale, bestFit.length < bins.length ? bestFit : bins, bound, effort);
  }
  return bins.map((positions) => itemsAt(scale, positions));
}

/** The emptiest bin would be as empty in every language, so its items go in wider requests where that saves some. */
function withWideRemainder(batching: Batching, bins: readonly number[][], width: number): Batch[] {
  const { problem, languageCount } = batching;
  const batches = bins.map((items): Batch => ({ items, width }));
  if (width >= Math.min(languageCount, problem.limits.maxLanguages)) return batches;
  const loads = bins.map((items) => sumOf(problem.sizes, items));
  const emptiest = loads.indexOf(loads.reduce((least, load) => Math.min(least, load)));
  const wider = inTiers({ ...batching, items: bins[emptiest] ?? [] });
  if (requestCount(wider, languageCount) >= Math.ceil(languageCount / width)) return batches;
  return batches.toSpliced(emptiest, 1).concat(wider);
}

function itemsAt(scale: Scale, positions: readonly number[]): number[] {
  return positions.map((position) => scale.items[position] ?? 0);
}
