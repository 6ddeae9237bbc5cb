import { type Fill, fillBin } from './fill.ts';
import { Pool } from './pool.ts';
import type { Scale } from './scale.ts';

/** A kind of bin: the narrower its requests, the more it holds, and the more requests it takes to cover the languages. */
export interface Tier {
  readonly capacity: number;
  readonly requests: number;
}

export interface TieredBin<Kind extends Tier> {
  readonly tier: Kind;
  readonly positions: number[];
}

/** A narrower tier is not tried where it could barely beat the fill in hand. */
const FULL_ENOUGH = 0.9995;

/**
 * Builds one bin at a time round the heaviest item left, in the tier that carries most for each request. So long texts
 * travel in narrow requests, and short ones and the remainder in wide ones. `tiers` come widest first.
 */
export function packTiers<Kind extends Tier>(scale: Scale, tiers: readonly Kind[]): TieredBin<Kind>[] {
  const { weights, maxCount } = scale;
  const pool = new Pool(weights);
  const lightEnd = weights.findLastIndex((weight) => weight * maxCount < (tiers[0]?.capacity ?? 0)) + 1;
  let lightCount = lightEnd;
  const bins: TieredBin<Kind>[] = [];
  for (let heaviest = weights.length - 1; heaviest >= 0; heaviest = pool.atOrBelow(heaviest)) {
    // A few light items are better kept for filling gaps.
    const crowded = lightCount > maxCount / 2;
    let best: { tier: Kind; fill: Fill; yield: number } | undefined;
    for (const tier of tiers) {
      if ((weights[heaviest] ?? 0) > tier.capacity) continue;
      if (best && best.yield >= (FULL_ENOUGH * tier.capacity) / tier.requests) continue;
      const fill = fillBin(scale, pool, { capacity: tier.capacity, heaviest, lightEnd: crowded ? lightEnd : 0 });
      const carried = fill.load / tier.requests;
      if (!best || carried > best.yield) best = { tier, fill, yield: carried };
    }
    if (!best) throw new Error('An item fits no tier.');
    for (const position of best.fill.positions) {
      pool.take(position);
      if (position < lightEnd) lightCount--;
    }
    bins.push({ tier: best.tier, positions: best.fill.positions });
  }
  return bins;
}
