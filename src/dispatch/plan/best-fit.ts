import { Heap } from './heap.ts';
import type { Scale } from './scale.ts';

interface Bin {
  readonly order: number;
  readonly positions: number[];
  room: number;
}

/** Best fit decreasing: each weight, heaviest first, goes into the fullest bin that takes it. */
export function packBestFit({ weights, capacity, maxCount }: Scale): number[][] {
  const bins: Bin[] = [];
  // Weights only fall, so a bin that is too full for one may take a later one.
  const tooFull = new Heap<Bin>((a, b) => a.room > b.room);
  const fitting = new Heap<Bin>((a, b) => a.room < b.room || (a.room === b.room && a.order < b.order));
  for (let position = weights.length - 1; position >= 0; position--) {
    const weight = weights[position] ?? 0;
    for (let bin = tooFull.top; bin && bin.room >= weight; bin = tooFull.top) {
      tooFull.pop();
      fitting.push(bin);
    }
    let bin = fitting.pop();
    if (!bin) {
      bin = { order: bins.length, positions: [], room: capacity };
      bins.push(bin);
    }
    bin.positions.push(position);
    bin.room -= weight;
    if (bin.positions.length < maxCount) (bin.room >= weight ? fitting : tooFull).push(bin);
  }
  return bins.map((bin) => bin.positions);
}
