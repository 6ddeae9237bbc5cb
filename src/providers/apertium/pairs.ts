import type { GlossedContent, Inline } from '../../core/segment.ts';
import type { Token } from './token.ts';

/** A pair of the source, with the pairs directly inside it. */
interface Pair {
  readonly id: number;
  readonly children: Pair[];
  /** Its text. Signs at the edges carry no label through Apertium, and are found again by this. */
  text: string;
}

/** Tokens from `start` up to `end`. */
interface Placement {
  readonly pair: Pair;
  start: number;
  end: number;
}

type ContentOf = (token: Token) => readonly Inline[];

/** Apertium labels each word on its own, and moves or drops words. This puts each pair back once, properly nested. */
export function restorePairs(tokens: readonly Token[], source: GlossedContent, contentOf: ContentOf): Inline[] {
  const travelledWhole = new Set(
    tokens.flatMap((token) => token.slot?.content ?? []).map((inline) => typeof inline !== 'string' && inline.id),
  );
  return wrap([...tokens], pairTree(source, travelledWhole), contentOf);
}

function pairTree(source: GlossedContent, skipped: ReadonlySet<unknown>): Pair[] {
  const roots: Pair[] = [];
  const open: Pair[] = [];
  for (const inline of source) {
    if (typeof inline === 'string' || inline.kind === 'term') {
      for (const pair of open) pair.text += typeof inline === 'string' ? inline : inline.target;
    } else if (inline.kind === 'open' && !skipped.has(inline.id)) {
      const pair = { id: inline.id, children: [], text: '' };
      (open.at(-1)?.children ?? roots).push(pair);
      open.push(pair);
    } else if (inline.kind === 'close' && !skipped.has(inline.id)) {
      open.pop();
    }
  }
  return roots;
}

function wrap(tokens: Token[], siblings: readonly Pair[], contentOf: ContentOf): Inline[] {
  if (siblings.length === 0) return tokens.flatMap(contentOf);
  const shared = shareWords(tokens, siblings);
  const parts: Inline[][] = [];
  let cursor = 0;
  for (const { pair, start, end } of place(shared, siblings)) {
    const inside = wrap(shared.slice(start, end), pair.children, contentOf);
    parts.push(shared.slice(cursor, start).flatMap(contentOf));
    parts.push([{ kind: 'open', id: pair.id }, ...inside, { kind: 'close', id: pair.id }]);
    cursor = end;
  }
  return [...parts.flat(), ...shared.slice(cursor).flatMap(contentOf)];
}

/** A word that belongs to several siblings, as one that was half bold and half italic, is divided among them. */
function shareWords(tokens: readonly Token[], siblings: readonly Pair[]): Token[] {
  const ids = new Set(siblings.map((pair) => pair.id));
  return tokens.flatMap((token): Token | Token[] => {
    const owners = [...new Set(token.spans)].filter((id) => ids.has(id));
    const letters = token.text.match(/\P{M}\p{M}*/gu) ?? [];
    if (owners.length < 2 || token.slot || letters.length < owners.length) return token;
    const edge = (index: number): number => Math.floor((letters.length * index) / owners.length);
    return owners.map((owner, index) => ({
      text: letters.slice(edge(index), edge(index + 1)).join(''),
      spans: token.spans.filter((id) => id === owner || !ids.has(id)),
    }));
  });
}

const hasLetters = (token: Token | undefined): boolean => /[\p{L}\p{N}]/u.test(token?.text ?? '');

/** Placements in reading order, of which none overlaps another. */
function place(tokens: readonly Token[], siblings: readonly Pair[]): Placement[] {
  const runs = longestRuns(tokens, siblings);
  const taken = tokens.map(() => false);
  for (const { start, end } of runs.values()) taken.fill(true, start, end);

  let cursor = 0;
  const placements = siblings.map((pair) => {
    const placement = runs.get(pair) ?? borrowWord(pair, tokens, taken, cursor);
    cursor = placement.end;
    return placement;
  });
  for (const placement of placements) takeEdgeSigns(placement, tokens, taken);
  return placements.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** For each pair, its longest run of words that no sibling's word interrupts. */
function longestRuns(tokens: readonly Token[], siblings: readonly Pair[]): Map<Pair, Placement> {
  const byId = new Map(siblings.map((pair) => [pair.id, pair]));
  const longest = new Map<Pair, Placement>();
  let run: Placement | undefined;
  for (const [index, token] of tokens.entries()) {
    const pair = byId.get(token.spans.find((id) => byId.has(id)) ?? 0);
    // A blank stays put while words move, so it says nothing of where its pair went.
    if (!pair || token.slot?.staysPut) continue;
    if (run?.pair === pair) run.end = index + 1;
    else run = { pair, start: index, end: index + 1 };
    const best = longest.get(pair);
    if (!best || run.end - run.start > best.end - best.start) longest.set(pair, run);
  }
  return longest;
}

/** A pair whose words all vanished, as "I" does in Spanish, takes the nearest free word. With none, it is empty. */
function borrowWord(pair: Pair, tokens: readonly Token[], taken: boolean[], cursor: number): Placement {
  const isFree = (token: Token, index: number): boolean => !taken[index] && hasLetters(token);
  const after = tokens.findIndex((token, index) => index >= cursor && isFree(token, index));
  const start = after >= 0 ? after : tokens.findLastIndex(isFree);
  if (start < 0) return { pair, start: cursor, end: cursor };
  taken[start] = true;
  return { pair, start, end: start + 1 };
}

function takeEdgeSigns(placement: Placement, tokens: readonly Token[], taken: boolean[]): void {
  if (placement.start === placement.end) return;
  const characters = [...placement.pair.text];
  const isWordy = (character: string): boolean => /[\p{L}\p{M}\p{N}]/u.test(character);
  const take = (index: number, sign: string): boolean => {
    if (taken[index] || tokens[index]?.text !== sign) return false;
    taken[index] = true;
    return true;
  };
  for (const sign of characters.slice(0, Math.max(0, characters.findIndex(isWordy))).reverse()) {
    if (!take(placement.start - 1, sign)) break;
    placement.start--;
  }
  for (const sign of characters.slice(characters.findLastIndex(isWordy) + 1)) {
    if (!take(placement.end, sign)) break;
    placement.end++;
  }
}
