import { cached, sum } from '../../core/collections.ts';
import { type Block, groupLanguages, type Problem, problemOf, widthFor } from './problem.ts';
import type { Limits, PlanItem } from './types.ts';

/** Keeps rounding in fractional sizes from raising a bound. */
const EPSILON = 1e-9;

/** No plan can have fewer requests. */
export function lowerBound(items: readonly PlanItem[], limits: Limits): number {
  return problemBound(problemOf(items, limits));
}

export function problemBound(problem: Problem): number {
  if (problem.limits.maxLanguages > 1) return sum(islandsOf(problem), (groups) => blocksBound(problem, groups));
  let bound = 0;
  for (const { items, languages } of groupLanguages(problem.groups)) {
    bound += languages.length * blocksBound(problem, [{ items, languages: [0] }]);
  }
  return bound;
}

/** Groups that no chain of common languages joins can share no request. */
function islandsOf({ groups, languageNames }: Problem): Iterable<Block[]> {
  const parents = languageNames.map((_, language) => language);
  function rootOf(language = 0): number {
    let root = language;
    while (parents[root] !== root) root = parents[root] ?? 0;
    parents[language] = root;
    return root;
  }
  for (const { languages } of groups) {
    for (const language of languages) parents[rootOf(language)] = rootOf(languages[0]);
  }
  const islands = new Map<number, Block[]>();
  for (const group of groups) cached(islands, rootOf(group.languages[0]), () => []).push(group);
  return islands.values();
}

/** The most requests that any one limit calls for. */
export function blocksBound({ limits, sizes, bytes }: Problem, blocks: readonly Block[]): number {
  const copiesBySize = new Map<number, number>();
  const copiesByBytes = new Map<number, number>();
  const add = (copies: Map<number, number>, amount: number, count: number): void => {
    copies.set(amount, (copies.get(amount) ?? 0) + count);
  };
  let texts = 0;
  let mostSendings = 0;
  for (const { items, languages } of blocks) {
    for (const item of items) {
      const size = sizes[item] ?? 0;
      const sendings = Math.max(1, Math.ceil(languages.length / widthFor(size, limits)));
      texts += sendings;
      mostSendings = Math.max(mostSendings, sendings);
      if (limits.maxCharacters < Infinity) add(copiesBySize, size, languages.length);
      if (limits.maxBytes < Infinity) add(copiesByBytes, bytes[item] ?? 0, sendings);
    }
  }
  return Math.max(
    mostSendings,
    Math.ceil(texts / limits.maxTexts),
    Math.ceil(new Set(blocks.flatMap((block) => block.languages)).size / limits.maxLanguages),
    binsBound(copiesBySize, limits.maxCharacters),
    binsBound(copiesByBytes, limits.maxBytes),
  );
}

/** Martello and Toth's L2, and the bound from how many of the largest weights one bin can hold. */
function binsBound(copies: ReadonlyMap<number, number>, capacity: number): number {
  const weights = Float64Array.from(copies.keys()).sort().reverse();
  const large = [...weights.filter((weight) => weight > capacity / 2)];
  let largeCount = 0;
  let count = 0;
  // What the smaller weights so far need, less the room that the large ones leave for them.
  let overflow = 0;
  let bound = 0;
  for (const weight of weights) {
    const copiesHere = copies.get(weight) ?? 0;
    count += copiesHere;
    bound = Math.max(bound, Math.ceil(count / Math.floor(capacity / weight + EPSILON)));
    if (weight > capacity / 2) {
      largeCount = count;
      continue;
    }
    overflow += weight * copiesHere;
    for (let host = large.at(-1); host !== undefined && host + weight <= capacity + EPSILON; host = large.at(-1)) {
      overflow -= (capacity - host) * (copies.get(host) ?? 0);
      large.pop();
    }
    bound = Math.max(bound, largeCount + Math.ceil(overflow / capacity - EPSILON));
  }
  return bound;
}
