import { sum } from '../../core/collections.ts';
import { Effort } from './effort.ts';
import { planBlock } from './lanes.ts';
import { blocksBound, problemBound } from './lower-bound.ts';
import { type Block, groupLanguages, type Problem, problemOf } from './problem.ts';
import { rearrange } from './rearrange.ts';
import { shareRequests } from './share.ts';
import type { Limits, Plan, PlanItem } from './types.ts';

/** The search beyond the greedy methods, in steps of a few nanoseconds. A small plan gets less. */
const MAX_STEPS = 4_000_000;
const STEPS_PER_PAIR = 30_000;
/** What one more try at sharing costs for each pair of an item and a language. */
const SHARING_STEPS_PER_PAIR = 600;
/** With more pairs than this, a search pair by pair gets nowhere. */
const MAX_PAIRS_TO_REARRANGE = 150;

/**
 * Packs every item into each of its languages, in as few requests as it can find. The same arguments always give the
 * same plan, and its requests come in the order of their first items.
 */
export function planRequests(items: readonly PlanItem[], limits: Limits): Plan {
  const problem = problemOf(items, limits);
  const lowerBound = problemBound(problem);
  const requests = solve(problem, lowerBound)
    .sort((a, b) => (a.items[0] ?? 0) - (b.items[0] ?? 0))
    .map((request) => ({
      items: [...request.items],
      languages: request.languages.map((language) => problem.languageNames[language] ?? ''),
    }));
  return { requests, lowerBound };
}

function solve(problem: Problem, bound: number): Block[] {
  const pairs = sum(problem.groups, (group) => group.items.length * group.languages.length);
  const steps = Math.min(MAX_STEPS, pairs * STEPS_PER_PAIR);
  const packed = pack(problem, bound, pairs, steps);
  return pairs > MAX_PAIRS_TO_REARRANGE ? packed : rearrange(problem, packed, bound, new Effort(steps));
}

/** Packs by language and by group of items, and then with requests that several languages share. */
function pack(problem: Problem, bound: number, pairs: number, steps: number): Block[] {
  const { groups, limits } = problem;
  const effort = new Effort(steps);
  const planEach = (blocks: readonly Block[]): Block[] => blocks.flatMap((block) => planBlock(problem, block, effort));
  if (groups.length <= 1) return planEach(groups);

  let best = planEach(groupLanguages(groups));
  if (limits.maxLanguages === 1) return best;
  function attempt(shared: readonly Block[], blocks: readonly Block[]): void {
    let least = shared.length + blocks.length;
    for (const block of blocks) {
      if (least >= best.length) return;
      least += blocksBound(problem, [block]) - 1;
    }
    if (least >= best.length) return;
    const requests = shared.concat(planEach(blocks));
    if (requests.length < best.length) best = requests;
  }

  if (best.length > bound) attempt([], groups);
  const retries = new Effort(steps);
  for (let round = 0; best.length > bound; round++) {
    if (round > 0 && !retries.spend(pairs * SHARING_STEPS_PER_PAIR)) break;
    const { requests, rest, estimate } = shareRequests(problem, round > 0 ? retries : undefined);
    if (requests.length > 0 && (round === 0 || estimate < best.length)) attempt(requests, groupLanguages(rest));
  }
  return best;
}
