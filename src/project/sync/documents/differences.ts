import { diffArrays } from 'diff';
import { cached } from '../../../core/collections.ts';

/** The time of a comparison grows with the square of this. Past it, the two are taken to differ throughout. */
const MOST_EDITS = 4000;

/** A stretch in which two rows differ, as indexes into each. */
export interface Hunk {
  readonly old: number[];
  readonly fresh: number[];
  /** The index in the fresh row of what comes just before it. */
  readonly after: number;
}

export interface Differences {
  /** From an old index to a fresh one. */
  readonly inOrder: Map<number, number>;
  readonly moved: Map<number, number>;
  /** Without what has moved. */
  readonly hunks: readonly Hunk[];
}

/** Compares two rows of fingerprints. Only those that `mayMove` are looked for out of order. */
export function differencesOf(
  old: readonly string[],
  fresh: readonly string[],
  mayMove: (oldIndex: number) => boolean,
): Differences {
  const changes = diffArrays([...old], [...fresh], { maxEditLength: MOST_EDITS }) ?? [
    { count: old.length, removed: true, added: false },
    { count: fresh.length, removed: false, added: true },
  ];
  const inOrder = new Map<number, number>();
  const hunks: Hunk[] = [];
  let [oldAt, freshAt] = [0, 0];
  let hunk: Hunk | undefined;
  for (const { count, added, removed } of changes) {
    if (!added && !removed) hunk = undefined;
    else if (!hunk) {
      hunk = { old: [], fresh: [], after: freshAt - 1 };
      hunks.push(hunk);
    }
    for (let step = 0; step < count; step++) {
      if (removed) hunk?.old.push(oldAt++);
      else if (added) hunk?.fresh.push(freshAt++);
      else inOrder.set(oldAt++, freshAt++);
    }
  }

  const unmatched = new Map<string, number[]>();
  for (const at of hunks.flatMap((each) => each.fresh)) cached(unmatched, fresh[at] as string, () => []).push(at);
  const moved = new Map<number, number>();
  for (const at of hunks.flatMap((each) => each.old).filter(mayMove)) {
    const found = unmatched.get(old[at] as string)?.shift();
    if (found !== undefined) moved.set(at, found);
  }
  const arrived = new Set(moved.values());
  const rest = hunks.map((each) => ({
    ...each,
    old: each.old.filter((at) => !moved.has(at)),
    fresh: each.fresh.filter((at) => !arrived.has(at)),
  }));
  return { inOrder, moved, hunks: rest };
}
