import { packBestFit } from './best-fit.ts';
import type { Effort } from './effort.ts';
import { packInOrder } from './in-order.ts';
import { blocksBound } from './lower-bound.ts';
import { type Problem, sumOf, widthFor } from './problem.ts';
import { bytesBind, type Scale, weigh } from './scale.ts';
import { packTiers } from './tiers.ts';
import { tighten } from './tighten.ts';

/** Items that travel together, into `width` languages at a time until all are covered. */
export interface Bundle {
  readonly items: readonly number[];
  readonly width: number;
}

/** Some items that all want the same number of languages. */
export interface Bundling {
  readonly problem: Problem;
  readonly items: readonly number[];
  readonly languageCount: number;
  readonly effort: Effort;
}

export function requestCount(bundles: readonly Bundle[], languageCount: number): number {
  return bundles.reduce((sum, { width }) => sum + Math.ceil(languageCount / width), 0);
}

/** Tries one method after another until one reaches `bound`. On a tie the earlier wins, and the first keeps the order. */
export function planBundles(bundling: Bundling, bound: number): Bundle[] {
  const { languageCount } = bundling;
  let best = inOrder(bundling);
  for (const method of [inTiers, oneLanguageAtATime, allLanguagesAtOnce]) {
    const toBeat = requestCount(best, languageCount);
    if (toBeat <= bound) break;
    const bundles = method(bundling, toBeat);
    if (bundles && requestCount(bundles, languageCount) < toBeat) best = bundles;
  }
  return best;
}

/** For each number of requests that a bundle could take, the narrowest width that does it. Widest first. */
function widthsOf({ problem, languageCount }: Bundling): number[] {
  const widths: number[] = [];
  for (let width = Math.min(languageCount, problem.limits.maxLanguages); width >= 1; width--) {
    width = Math.ceil(languageCount / Math.ceil(languageCount / width));
    widths.push(width);
  }
  return widths;
}

function inOrder(bundling: Bundling): Bundle[] {
  const { problem, items, languageCount } = bundling;
  const largest = items.reduce((most, item) => Math.max(most, problem.sizes[item] ?? 0), 0);
  const fitting = widthsOf(bundling).filter((width) => width <= widthFor(largest, problem.limits));
  const [widest = 1] = fitting;
  const width = fitting.find((candidate) => candidate > 1 && languageCount % candidate === 0) ?? widest;
  return withWideRemainder(bundling, packInOrder(problem, items, width), width);
}

function inTiers(bundling: Bundling): Bundle[] {
  const { problem, items, languageCount } = bundling;
  const widths = widthsOf(bundling);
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

function oneLanguageAtATime(bundling: Bundling, toBeat: number): Bundle[] | undefined {
  const { problem, items, languageCount } = bundling;
  const bound = boundAtWidth(problem, items, 1);
  if ((bound - 1) * languageCount + 1 >= toBeat) return undefined;
  return withWideRemainder(bundling, packTightly(bundling, items, 1, bound), 1);
}

/** Texts that are too long for that go alone. */
function allLanguagesAtOnce(bundling: Bundling, toBeat: number): Bundle[] | undefined {
  const { problem, items, languageCount } = bundling;
  const [width = 1] = widthsOf(bundling);
  if (width === 1) return undefined;
  const short: number[] = [];
  const alone: Bundle[] = [];
  for (const item of items) {
    const most = widthFor(problem.sizes[item] ?? 0, problem.limits);
    if (most >= width) short.push(item);
    else alone.push({ items: [item], width: most });
  }
  const bound = boundAtWidth(problem, short, width);
  if (requestCount(alone, languageCount) + bound * Math.ceil(languageCount / width) >= toBeat) return undefined;
  return alone.concat(packTightly(bundling, short, width, bound).map((bin) => ({ items: bin, width })));
}

function boundAtWidth(problem: Problem, items: readonly number[], width: number): number {
  if (items.length === 0) return 0;
  const limits = { ...problem.limits, maxCharacters: problem.limits.maxCharacters / width };
  return blocksBound({ ...problem, limits }, [{ items, languages: [0] }]);
}

/** Plain bin packing, at one width. */
function packTightly(
  { problem, effort }: Bundling,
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
function withWideRemainder(bundling: Bundling, bins: readonly number[][], width: number): Bundle[] {
  const { problem, languageCount } = bundling;
  const bundles = bins.map((items): Bundle => ({ items, width }));
  if (width >= Math.min(languageCount, problem.limits.maxLanguages)) return bundles;
  const loads = bins.map((items) => sumOf(problem.sizes, items));
  const emptiest = loads.indexOf(loads.reduce((least, load) => Math.min(least, load)));
  const wider = inTiers({ ...bundling, items: bins[emptiest] ?? [] });
  if (requestCount(wider, languageCount) >= Math.ceil(languageCount / width)) return bundles;
  return bundles.toSpliced(emptiest, 1).concat(wider);
}

function itemsAt(scale: Scale, positions: readonly number[]): number[] {
  return positions.map((position) => scale.items[position] ?? 0);
}
