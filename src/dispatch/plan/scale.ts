import type { Problem } from './problem.ts';

/** Some items as plain bin packing sees them: one weight each, lightest first. A position is an index into both. */
export interface Scale {
  readonly items: readonly number[];
  readonly weights: Float64Array;
  readonly capacity: number;
  readonly maxCount: number;
  /** All weights are whole numbers. */
  readonly whole: boolean;
}

/** Whether a request of this width runs out of bytes before characters, whichever of the items it holds. */
export function bytesBind({ limits, sizes, bytes }: Problem, items: readonly number[], width: number): boolean {
  if (limits.maxCharacters === Infinity) return true;
  const bytesPerCharacter = (limits.maxBytes * width) / limits.maxCharacters;
  return items.every((item) => (bytes[item] ?? 0) >= (sizes[item] ?? 0) * bytesPerCharacter);
}

/** Weighs each item by the limit that it takes more of, so a bin within the capacity keeps both. All must fit the width. */
export function weigh(problem: Problem, items: readonly number[], width: number): Scale {
  const { limits, sizes, bytes } = problem;
  const inBytes = bytesBind(problem, items, width);
  const capacity = inBytes ? limits.maxBytes : limits.maxCharacters / width;
  const weightOf = (item: number): number =>
    inBytes
      ? (bytes[item] ?? 0)
      : Math.min(capacity, Math.max(sizes[item] ?? 0, ((bytes[item] ?? 0) / limits.maxBytes) * capacity));

  // A counting sort on the distinct weights, several times as fast as a sort with a comparator.
  const buckets = new Map<number, number[]>();
  for (const item of items) {
    const weight = weightOf(item);
    const bucket = buckets.get(weight);
    if (bucket) bucket.push(item);
    else buckets.set(weight, [item]);
  }
  const distinct = Float64Array.from(buckets.keys()).sort();
  const sorted: number[] = [];
  const weights = new Float64Array(items.length);
  for (const weight of distinct) {
    // Packers start from the heavy end, so this has them meet equal texts in their order.
    for (const item of buckets.get(weight)?.reverse() ?? []) weights[sorted.push(item) - 1] = weight;
  }
  const whole = distinct.every(Number.isInteger);
  return {
    items: sorted,
    weights,
    capacity: whole ? Math.floor(capacity) : capacity,
    maxCount: limits.maxTexts,
    whole,
  };
}
