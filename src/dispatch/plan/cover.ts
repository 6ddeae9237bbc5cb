import type { Effort } from './effort.ts';
import { ascending, type Block, type Problem } from './problem.ts';

/** What trying one pair in one request costs, in the effort's steps. */
const STEPS_PER_TRY = 6;

interface Draft {
  readonly items: number[];
  readonly languages: number[];
  size: number;
  bytes: number;
}

export interface Cover {
  readonly requests: Block[] | undefined;
  /** Every arrangement was tried, so where none was found there is none. */
  readonly exhaustive: boolean;
}

export interface CoverOptions {
  /** The most requests to use. */
  readonly most: number;
  /** The most steps to spend. */
  readonly steps: number;
  readonly effort: Effort;
}

/**
 * Covers the pairs of some requests anew, by depth-first search. The first pair that no request holds joins one, which
 * takes with it the rest of the pair's row and column, or else it starts another. Heavy items go first.
 */
export function findCover(problem: Problem, given: readonly Block[], { most, steps, effort }: CoverOptions): Cover {
  const { limits, sizes, bytes } = problem;
  const pairs = shuffledPairs(problem, given, effort);
  const width = problem.languageNames.length;
  const open = new Uint8Array(sizes.length * width);
  for (const [item, language] of pairs) open[item * width + language] = 1;
  const drafts: Draft[] = [];
  let stepsLeft = steps;

  /** The cells that a request gains with a pair, or nothing if it cannot take it. */
  function gain(draft: Draft, item: number, language: number): number[] | undefined {
    const newItem = !draft.items.includes(item);
    const newLanguage = !draft.languages.includes(language);
    const languageCount = draft.languages.length + Number(newLanguage);
    const size = draft.size + (newItem ? (sizes[item] ?? 0) : 0);
    if (languageCount > limits.maxLanguages || size * languageCount > limits.maxCharacters) return undefined;
    if (newItem && draft.items.length >= limits.maxTexts) return undefined;
    if (newItem && draft.bytes + (bytes[item] ?? 0) > limits.maxBytes) return undefined;
    const cells = newItem && newLanguage ? [item * width + language] : [];
    if (newItem) for (const other of draft.languages) cells.push(item * width + other);
    if (newLanguage) for (const other of draft.items) cells.push(other * width + language);
    return cells.every((cell) => open[cell]) ? cells : undefined;
  }

  function place(from: number): boolean {
    let at = from;
    while (at < pairs.length && !open[(pairs[at]?.[0] ?? 0) * width + (pairs[at]?.[1] ?? 0)]) at++;
    const pair = pairs[at];
    if (!pair) return true;
    const [item, language] = pair;
    const begun = drafts.length;
    for (let index = 0; index <= begun && index < most && stepsLeft > 0; index++) {
      stepsLeft -= STEPS_PER_TRY;
      const draft = drafts[index] ?? { items: [], languages: [], size: 0, bytes: 0 };
      const cells = gain(draft, item, language);
      if (!cells) continue;
      stepsLeft -= 4 * STEPS_PER_TRY;
      drafts[index] = grown(problem, draft, item, language);
      for (const cell of cells) open[cell] = 0;
      if (place(at + 1)) return true;
      for (const cell of cells) open[cell] = 1;
      drafts[index] = draft;
      drafts.length = begun;
    }
    return false;
  }

  const found = place(0);
  effort.spend(steps - stepsLeft + pairs.length * 8 * STEPS_PER_TRY);
  const requests = drafts.map(({ items, languages }) => ({
    items: items.toSorted(ascending),
    languages: languages.toSorted(ascending),
  }));
  return { requests: found ? requests : undefined, exhaustive: stepsLeft > 0 };
}

function grown({ sizes, bytes }: Problem, draft: Draft, item: number, language: number): Draft {
  const languages = draft.languages.includes(language) ? draft.languages : [...draft.languages, language];
  if (draft.items.includes(item)) return { items: draft.items, languages, size: draft.size, bytes: draft.bytes };
  return {
    items: [...draft.items, item],
    languages,
    size: draft.size + (sizes[item] ?? 0),
    bytes: draft.bytes + (bytes[item] ?? 0),
  };
}

/** By item or by language, roughly heaviest first, and never quite in the same order twice. */
function shuffledPairs({ sizes }: Problem, requests: readonly Block[], effort: Effort): [number, number][] {
  const pairs = requests.flatMap(({ items, languages }) =>
    items.flatMap((item) => languages.map((language): [number, number] => [item, language])),
  );
  const weights = new Map(pairs.map(([item]) => [item, ((sizes[item] ?? 0) + 1) * (100 + effort.pick(100))]));
  const ranks = new Map(pairs.map(([, language]) => [language, effort.pick(1000)]));
  const byItem = (a: number, b: number): number => (weights.get(b) ?? 0) - (weights.get(a) ?? 0) || a - b;
  const byLanguage = (a: number, b: number): number => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0) || a - b;
  return effort.pick(3) > 0
    ? pairs.sort((a, b) => byItem(a[0], b[0]) || byLanguage(a[1], b[1]))
    : pairs.sort((a, b) => byLanguage(a[1], b[1]) || byItem(a[0], b[0]));
}
