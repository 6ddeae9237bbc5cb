import { sum } from '../../../core/collections.ts';
import { similarity } from '../../../formats/locale/revise/similar.ts';
import { type Block, inlineMarkupOf, isText, plainWordsOf, prefixOf } from './blocks.ts';

// Costs are roughly negative logarithms of likelihoods, as in Gale and Church's alignment of sentences.
const UNPAIRED_COST = 4;
/** By how much the best alignment must beat any that treats a block otherwise. */
const LEAST_MARGIN = 2;
const LENGTH_VARIANCE = 4;
const MOST_LENGTH_COST = 7;
/** How far an alignment may stray from the diagonal, beyond the difference of the two lengths. */
const BAND = 12;
const MOST_CELLS = 4_000_000;
const COMPARED_MARKUP = 400;

/** What became of one source block: the index of its translation, none at all, or no telling. */
export type Counterpart = number | 'absent' | 'unclear';

interface Features {
  /** Blocks pair up only if these are equal: a heading with a heading, an item of a list with an item. */
  readonly shape: string;
  readonly length: number;
  /** What a translation tends to keep: code, addresses and numbers. */
  readonly anchors: ReadonlySet<string>;
  readonly markup: string | undefined;
}

/** How many characters of translation answer one of the source. */
export function lengthRatio(sources: readonly Block[], targets: readonly Block[]): number {
  const [source, target] = [sources, targets].map((blocks) => {
    const texts = blocks.filter(isText);
    return sum(texts, (block) => plainWordsOf(block).length) / texts.length;
  }) as [number, number];
  return Math.min(2, Math.max(0.25, target / source || 1));
}

/** Pairs the blocks of a source with those of a person's translation, where that can be done with confidence. */
export function alignBlocks(
  sourceBlocks: readonly Block[],
  targetBlocks: readonly Block[],
  ratio: number,
): Counterpart[] {
  const sources = sourceBlocks.map((block) => featuresOf(block, 1));
  const targets = targetBlocks.map((block) => featuresOf(block, ratio));
  const unclear = (): Counterpart[] => sources.map(() => 'unclear');
  if (sources.length * (Math.abs(sources.length - targets.length) + 2 * BAND) > MOST_CELLS) return unclear();

  const counterparts = bestCounterparts(sources, targets);
  doubtLooseStretches(counterparts, sources, targets);
  const paired = counterparts.filter(
    (each, at) => typeof each === 'number' && sources[at]?.markup === undefined,
  ).length;
  const counts = [sourceBlocks, targetBlocks].map((blocks) => blocks.filter(isText).length);
  return paired >= 0.8 * Math.min(...counts) ? counterparts : unclear();
}

function featuresOf(block: Block, ratio: number): Features {
  if (!isText(block)) return { shape: '', length: 0, anchors: new Set(), markup: block.text.slice(0, COMPARED_MARKUP) };
  const words = plainWordsOf(block);
  const shape = prefixOf(block)
    .replace(/=\s*(?:"[^"]*"|'[^']*')|\s/g, '')
    .replace(/\d+[.)]/g, '1.')
    .replace(/[*+]/g, '-');
  // A link's address is often translated too, or loses its language.
  const markup = inlineMarkupOf(block).map((code) => (/^\](?!\(\w+:)|href=/.test(code) ? 'link' : code.trim()));
  const anchors = new Set([...markup.filter(Boolean), ...(words.match(/\d+/g) ?? [])]);
  return { shape: `text ${shape}`, length: words.length / ratio, anchors, markup: undefined };
}

function pairCost(source: Features, target: Features): number {
  if (source.shape !== target.shape) return Number.POSITIVE_INFINITY;
  if (source.markup !== undefined)
    return source.markup === target.markup ? -3 : 6 - 8 * similarity(source.markup, target.markup ?? '');
  const shared = [...source.anchors].filter((anchor) => target.anchors.has(anchor)).length;
  const all = source.anchors.size + target.anchors.size - shared;
  return lengthCost(source.length, target.length) + (all > 0 ? 2 - (6 * shared) / all : 0);
}

function lengthCost(source: number, target: number): number {
  // A free translation of a long paragraph differs by a share of its length, which the plain variance would not allow.
  const variance = LENGTH_VARIANCE * (source + target) + 0.01 * (source + target) ** 2;
  return Math.min(MOST_LENGTH_COST, (source - target) ** 2 / Math.max(1, variance / 2) / 2);
}

/** The cheapest alignment, found from both ends so that each block's second best choice is known too. */
function bestCounterparts(sources: readonly Features[], targets: readonly Features[]): Counterpart[] {
  const forward = costTable(sources, targets);
  const reversed = costTable(sources.toReversed(), targets.toReversed());
  const backward = (source: number, target: number): number =>
    reversed(sources.length - source, targets.length - target);
  return sources.map((source, at): Counterpart => {
    const choices: { counterpart: Counterpart; cost: number }[] = [];
    let unpaired = Number.POSITIVE_INFINITY;
    const [first, last] = bandOf(at, sources.length, targets.length);
    for (let other = first; other <= last; other++) {
      unpaired = Math.min(unpaired, forward(at, other) + UNPAIRED_COST + backward(at + 1, other));
      const target = targets[other];
      if (target)
        choices.push({
          counterpart: other,
          cost: forward(at, other) + pairCost(source, target) + backward(at + 1, other + 1),
        });
    }
    const [best, second] = [...choices, { counterpart: 'absent' as const, cost: unpaired }].sort(
      (a, b) => a.cost - b.cost || 0,
    );
    return best && (second?.cost ?? Number.POSITIVE_INFINITY) - best.cost >= LEAST_MARGIN
      ? best.counterpart
      : 'unclear';
  });
}

/** The least cost of aligning the first so many sources with the first so many targets. */
function costTable(
  sources: readonly Features[],
  targets: readonly Features[],
): (source: number, target: number) => number {
  const rows: { first: number; costs: Float64Array }[] = [];
  const costAt = (source: number, target: number): number =>
    rows[source]?.costs[target - (rows[source]?.first ?? 0)] ?? Number.POSITIVE_INFINITY;
  for (let source = 0; source <= sources.length; source++) {
    const [first, last] = bandOf(source, sources.length, targets.length);
    const costs = new Float64Array(last - first + 1);
    rows.push({ first, costs });
    for (let target = first; target <= last; target++) {
      const [a, b] = [sources[source - 1], targets[target - 1]];
      const paired = a && b ? costAt(source - 1, target - 1) + pairCost(a, b) : Number.POSITIVE_INFINITY;
      const unpaired = Math.min(costAt(source - 1, target), costAt(source, target - 1)) + UNPAIRED_COST;
      costs[target - first] = source + target === 0 ? 0 : Math.min(paired, unpaired);
    }
  }
  return costAt;
}

function bandOf(source: number, sourceCount: number, targetCount: number): [first: number, last: number] {
  const surplus = targetCount - sourceCount;
  return [
    Math.max(0, source + Math.min(0, surplus) - BAND),
    Math.min(targetCount, source + Math.max(0, surplus) + BAND),
  ];
}

/**
 * Between two sure pairs, a source block is absent only if the translation has nothing there, and if neither neighbour
 * looks as if it had taken the block in. A paragraph that looks split in two is not sure either.
 */
function doubtLooseStretches(
  counterparts: Counterpart[],
  sources: readonly Features[],
  targets: readonly Features[],
): void {
  const pairs = counterparts.flatMap((target, source) => (typeof target === 'number' ? [{ source, target }] : []));
  const edges = [{ source: -1, target: -1 }, ...pairs, { source: sources.length, target: targets.length }];
  const absorbs = (
    { source, target }: (typeof edges)[number],
    extraSource?: Features,
    extraTarget?: Features,
  ): boolean => {
    const [a, b, extra] = [sources[source], targets[target], extraSource ?? extraTarget];
    if (!a || !b || !extra || extra.markup !== undefined || extra.shape !== a.shape) return false;
    const joined = lengthCost(a.length + (extraSource?.length ?? 0), b.length + (extraTarget?.length ?? 0));
    return joined < lengthCost(a.length, b.length);
  };
  for (const [at, after] of edges.entries()) {
    const before = edges[at - 1];
    if (!before) continue;
    const [loose, extra] = [
      sources.slice(before.source + 1, after.source),
      targets.slice(before.target + 1, after.target),
    ];
    const joinsBefore = absorbs(before, loose[0], loose[0] ? undefined : extra[0]);
    const joinsAfter = absorbs(after, loose.at(-1), loose[0] ? undefined : extra.at(-1));
    const isDoubtful = extra.length > 0 || counterparts.slice(before.source + 1, after.source).includes('unclear');
    if (!joinsBefore && !joinsAfter && !isDoubtful) continue;
    counterparts.fill('unclear', before.source + (joinsBefore ? 0 : 1), after.source + (joinsAfter ? 1 : 0));
  }
}
