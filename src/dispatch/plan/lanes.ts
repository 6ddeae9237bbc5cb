import { chunks } from '../../core/collections.ts';
import { type Bundle, planBundles, requestCount } from './bundles.ts';
import type { Effort } from './effort.ts';
import { blocksBound } from './lower-bound.ts';
import { type Block, type Problem, sortedItems } from './problem.ts';

/** What planning one item once more costs, in the effort's steps. */
const STEPS_PER_ITEM = 400;

/** Some of a block's languages, batched on their own. */
interface Lane {
  readonly languageCount: number;
  readonly bundles: readonly Bundle[];
  readonly requests: number;
}

/** Plans a block. Its languages may do better apart: 13 divide badly, and 12 and 1 divide well. */
export function planBlock(problem: Problem, { items, languages }: Block, effort: Effort): Block[] {
  const boundFor = (count: number): number => blocksBound(problem, [{ items, languages: languages.slice(0, count) }]);
  const planned = new Map<number, Lane>();
  function laneOf(languageCount: number, bound = boundFor(languageCount)): Lane {
    const bundles = planBundles({ problem, items, languageCount, effort }, bound);
    return { languageCount, bundles, requests: requestCount(bundles, languageCount) };
  }
  function lanesOf(width: number): Lane[] {
    return Array.from(chunks(languages, width), ({ length }) => {
      const lane = planned.get(length) ?? laneOf(length);
      planned.set(length, lane);
      return lane;
    });
  }
  const costOf = (lanes: readonly Lane[]): number => lanes.reduce((sum, lane) => sum + lane.requests, 0);

  const { maxLanguages } = problem.limits;
  if (maxLanguages === 1) return requestsOf(lanesOf(1), languages);
  const bound = boundFor(languages.length);
  let best = [laneOf(languages.length, bound)];
  for (let width = Math.min(languages.length - 1, maxLanguages); width > 1 && costOf(best) > bound; width--) {
    if (width !== maxLanguages && !effort.spend(items.length * STEPS_PER_ITEM)) break;
    const lanes = lanesOf(width);
    if (costOf(lanes) < costOf(best)) best = lanes;
  }
  return requestsOf(best, languages);
}

function requestsOf(lanes: readonly Lane[], languages: readonly number[]): Block[] {
  const requests: Block[] = [];
  let first = 0;
  for (const { languageCount, bundles } of lanes) {
    const own = languages.slice(first, first + languageCount);
    first += languageCount;
    for (const bundle of bundles) {
      const items = sortedItems(bundle.items);
      for (const some of chunks(own, bundle.width)) requests.push({ items, languages: some });
    }
  }
  return requests;
}
