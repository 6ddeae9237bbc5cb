import type { Pool } from './pool.ts';
import type { Scale } from './scale.ts';

/** How often the search for a tighter fill may go back on a choice. */
const RETREATS = 40;

/** A choice of positions for one bin. They are still in the pool. */
export interface Fill {
  readonly positions: number[];
  readonly load: number;
}

export interface FillOptions {
  readonly capacity: number;
  /** The pool's heaviest position, which the bin must take. */
  readonly heaviest: number;
  /** Positions below this one are so light that bins of them alone would run out of places, so they ride along. */
  readonly lightEnd: number;
}

export function fillBin(scale: Scale, pool: Pool, { capacity, heaviest, lightEnd }: FillOptions): Fill {
  const weightAt = (position: number): number => scale.weights[position] ?? 0;
  const heavy = [heaviest];
  const light: number[] = [];
  let load = weightAt(heaviest);
  for (const position of pool.lightest(Math.min(lightEnd, heaviest))) {
    if (light.length + 1 >= scale.maxCount || load + weightAt(position) > capacity) break;
    light.push(position);
    load += weightAt(position);
  }

  // With every place taken, light ones give way to heavy ones for as long as there is room.
  let next = pool.atOrBelow(heaviest - 1);
  while (light.length + heavy.length >= scale.maxCount && light.length > 0) {
    load -= weightAt(light.pop() ?? 0);
    if (load + weightAt(next) > capacity) break;
    heavy.push(next);
    load += weightAt(next);
    next = pool.atOrBelow(next - 1);
  }

  const places = scale.maxCount - heavy.length - light.length;
  const rest = tightestSubset(scale, pool, { room: capacity - load, places, from: next, above: light.at(-1) ?? -1 });
  return { positions: heavy.concat(rest.positions, light), load: load + rest.load };
}

interface Gap {
  readonly room: number;
  readonly places: number;
  /** The highest position that may be used. */
  readonly from: number;
  /** The highest that may not. */
  readonly above: number;
}

/** A short depth-first search, heaviest first, so that light items are kept for the gaps of later bins. */
function tightestSubset({ weights, whole }: Scale, pool: Pool, { room, places, from, above }: Gap): Fill {
  const chosen: number[] = [];
  const loads = [0];
  let best: Fill = { positions: [], load: -1 };
  let next = pool.heaviestWithin(room, from);
  for (let retreats = 0; retreats <= RETREATS; retreats++) {
    let load = loads[chosen.length] ?? 0;
    while (next > above && chosen.length < places) {
      load += weights[next] ?? 0;
      loads[chosen.push(next)] = load;
      next = pool.heaviestWithin(room - load, next - 1);
    }
    if (load > best.load) best = { positions: [...chosen], load };
    if (load >= room || chosen.length < 2) {
      if (load >= room || chosen.length === 0 || places === 1) break;
    } else {
      // The last choice was the best for its gap, so go back on the one before it.
      chosen.pop();
    }
    const undone = chosen.pop() ?? 0;
    const weight = weights[undone] ?? 0;
    next = pool.heaviestWithin(whole ? weight - 1 : weight, undone - 1);
  }
  return best;
}
