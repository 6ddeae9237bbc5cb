import type { Effort } from './effort.ts';
import { sumOf } from './problem.ts';
import type { Scale } from './scale.ts';

/** With more loose items than this the bins hold many each, and the greedy packers leave next to nothing to gain. */
const MAX_LOOSE = 24;
/** After this many tries without a gain, a bin is broken up to get out of a dead end. */
const PATIENCE = 150;
const NONE = -1;

interface Bin {
  positions: number[];
  load: number;
}

/** Looks for a packing with fewer bins, down to `bound`, for as long as the effort lasts. */
export function tighten(scale: Scale, packing: number[][], bound: number, effort: Effort): number[][] {
  let best = packing;
  while (best.length > Math.max(bound, 2) && effort.spend(scale.items.length)) {
    const better = saveOneBin(scale, best, effort);
    if (!better) break;
    best = better;
  }
  return best;
}

/**
 * Empties the three lightest bins, then trades their items for those of other bins, one or two at a time and never to
 * a bin's loss, until what is loose fits in two.
 */
function saveOneBin(scale: Scale, packing: readonly number[][], effort: Effort): number[][] | undefined {
  const bins = packing
    .map((positions): Bin => ({ positions: [...positions], load: sumOf(scale.weights, positions) }))
    .sort((a, b) => a.load - b.load);
  const loose = bins.splice(0, 3).flatMap((bin) => bin.positions);
  if (loose.length > MAX_LOOSE) return undefined;
  let idle = 0;
  for (let tries = 0; effort.spend(40) && tries < 2000 * (bins.length + 1); tries++) {
    const pair = splitInTwo(scale, loose, effort);
    if (pair) return [...bins.map((bin) => bin.positions), ...pair.filter((positions) => positions.length > 0)];
    if (bins.length === 0) break;
    idle = trade(scale, bins, loose, effort) > 0 ? 0 : idle + 1;
    if (idle < PATIENCE) continue;
    idle = 0;
    reshuffle(scale, bins[effort.pick(bins.length)] as Bin, loose, effort);
  }
  return undefined;
}

/** Offers one or two loose items to the bins, from a random one on. Gives the weight that they gained. */
function trade({ weights, capacity, maxCount }: Scale, bins: readonly Bin[], loose: number[], effort: Effort): number {
  const offer = [...new Set([loose[effort.pick(loose.length)] ?? 0, loose[effort.pick(loose.length)] ?? 0])];
  if (effort.pick(3) === 0) offer.length = 1;
  const offered = sumOf(weights, offer);
  const offeredFirst = weights[offer[0] ?? 0] ?? 0;
  const start = effort.pick(bins.length);
  for (let step = 0; step < bins.length; step++) {
    const bin = bins[(start + step) % bins.length] as Bin;
    const { positions } = bin;
    const least = offered - (capacity - bin.load);
    effort.spend((positions.length * (positions.length + 1)) / 2);
    for (let first = NONE; first < positions.length; first++) {
      const firstWeight = first === NONE ? 0 : (weights[positions[first] ?? 0] ?? 0);
      for (let second = first === NONE ? NONE : first + 1; second < positions.length; second++) {
        const secondWeight = second === NONE ? 0 : (weights[positions[second] ?? 0] ?? 0);
        const returned = firstWeight + secondWeight;
        if (returned < least || returned > offered) continue;
        // Like for like changes nothing.
        if (returned === offered && (firstWeight === offeredFirst || secondWeight === offeredFirst)) continue;
        const kept = positions.filter((_, at) => at !== first && at !== second);
        if (kept.length + offer.length > maxCount) continue;
        for (const position of offer) loose.splice(loose.indexOf(position), 1);
        loose.push(...positions.filter((_, at) => at === first || at === second));
        bin.positions = kept.concat(offer);
        bin.load += offered - returned;
        return offered - returned;
      }
    }
  }
  return 0;
}

/** Empties a bin among the loose items, and fills it from them again, heaviest first after a random one. */
function reshuffle({ weights, capacity, maxCount }: Scale, bin: Bin, loose: number[], effort: Effort): void {
  const first = loose.splice(effort.pick(loose.length), 1);
  const others = [...loose.splice(0), ...bin.positions].sort((a, b) => b - a);
  bin.positions = first;
  bin.load = sumOf(weights, first);
  for (const position of others) {
    const load = bin.load + (weights[position] ?? 0);
    const fits = load <= capacity && bin.positions.length < maxCount;
    (fits ? bin.positions : loose).push(position);
    if (fits) bin.load = load;
  }
}

function splitInTwo(scale: Scale, loose: readonly number[], effort: Effort): [number[], number[]] | undefined {
  const { weights, capacity, maxCount } = scale;
  if (sumOf(weights, loose) > 2 * capacity) return undefined;
  const heaviestFirst = loose.toSorted((a, b) => b - a);
  const left: number[] = [];
  const right: number[] = [];
  let steps = 0;
  function place(at: number, leftLoad: number, rightLoad: number): boolean {
    if (leftLoad > capacity || rightLoad > capacity || left.length > maxCount || right.length > maxCount) return false;
    const position = heaviestFirst[at];
    if (position === undefined) return true;
    if (++steps > 500) return false;
    const weight = weights[position] ?? 0;
    left.push(position);
    if (place(at + 1, leftLoad + weight, rightLoad)) return true;
    left.pop();
    if (at === 0) return false;
    right.push(position);
    if (place(at + 1, leftLoad, rightLoad + weight)) return true;
    right.pop();
    return false;
  }
  const found = place(0, 0, 0);
  effort.spend(4 * steps);
  return found ? [left, right] : undefined;
}
