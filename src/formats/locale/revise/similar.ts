const LEAST_SIMILARITY = 0.6;
/** Each new text is compared with each removed one, so a file that was rewritten is not searched. */
const MOST_COMPARISONS = 250_000;

/** Pairs each added text with the removed one that it is an edit of, if there is one. */
export function pairEdits(added: readonly string[], removed: readonly string[]): Map<string, string> {
  if (added.length * removed.length > MOST_COMPARISONS) return new Map();
  const removedPairs = removed.map(letterPairs);
  const candidates = added.flatMap((text) => {
    const pairs = letterPairs(text);
    return removedPairs
      .map((other, at) => ({ text, old: removed[at] as string, similarity: dice(pairs, other) }))
      .filter(({ similarity }) => similarity >= LEAST_SIMILARITY);
  });
  const edits = new Map<string, string>();
  const taken = new Set<string>();
  for (const { text, old } of candidates.sort((a, b) => b.similarity - a.similarity)) {
    if (edits.has(text) || taken.has(old)) continue;
    edits.set(text, old);
    taken.add(old);
  }
  return edits;
}

/** From 0, for texts that share no two letters in a row, to 1. */
export function similarity(a: string, b: string): number {
  return dice(letterPairs(a), letterPairs(b));
}

function letterPairs(text: string): Set<string> {
  const padded = ` ${text.toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}

function dice(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const pair of a) if (b.has(pair)) shared++;
  return (2 * shared) / (a.size + b.size);
}
