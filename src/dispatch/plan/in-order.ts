import type { Problem } from './problem.ts';

/** How many texts that do not fit a request are passed over in search of some that do. */
const LOOKAHEAD = 48;

/** Fills one request after another with neighbouring texts. All must fit the width. */
export function packInOrder({ limits, sizes, bytes }: Problem, items: readonly number[], width: number): number[][] {
  const capacity = limits.maxCharacters / width;
  const bins: number[][] = [];
  const queue = [...items];
  for (let next = 0; next < queue.length; ) {
    const bin: number[] = [];
    const passed: number[] = [];
    let size = 0;
    let byteCount = 0;
    while (next < queue.length && bin.length < limits.maxTexts && passed.length < LOOKAHEAD) {
      const item = queue[next++] ?? 0;
      const newSize = size + (sizes[item] ?? 0);
      const newByteCount = byteCount + (bytes[item] ?? 0);
      if (bin.length > 0 && (newSize > capacity || newByteCount > limits.maxBytes)) {
        passed.push(item);
        continue;
      }
      bin.push(item);
      size = newSize;
      byteCount = newByteCount;
    }
    for (const item of passed.reverse()) queue[--next] = item;
    bins.push(bin);
  }
  return bins;
}
