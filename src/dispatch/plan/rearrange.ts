import { findCover } from './cover.ts';
import type { Effort } from './effort.ts';
import type { Block, Problem } from './problem.ts';

/** How many requests are taken apart at a time, at most. */
const MAX_TAKEN = 6;
const STEPS_PER_TRY = 4000;

/**
 * For small plans, where one request is a large share of the whole: takes a few requests apart and looks for a way to
 * do with one fewer. Where there is none it takes any other arrangement, from which a later try may do better.
 */
export function rearrange(problem: Problem, plan: readonly Block[], bound: number, effort: Effort): Block[] {
  let best = [...plan];
  let current = best;
  for (let round = 0; current.length > bound && effort.spend(current.length); round++) {
    const whole = current.length <= MAX_TAKEN && round % 64 === 0;
    const count = whole ? current.length : 2 + effort.pick(Math.min(current.length, MAX_TAKEN) - 1);
    const kept = [...current];
    const taken = Array.from({ length: count }, () => kept.splice(effort.pick(kept.length), 1)).flat();
    const steps = whole ? 25 * STEPS_PER_TRY : STEPS_PER_TRY;
    const fewer = findCover(problem, taken, { most: count - 1, steps, effort });
    if (!fewer.requests && fewer.exhaustive && kept.length === 0) break;
    const requests = fewer.requests ?? findCover(problem, taken, { most: count, steps, effort }).requests;
    if (requests) current = kept.concat(requests);
    if (current.length < best.length) best = current;
  }
  return best;
}
