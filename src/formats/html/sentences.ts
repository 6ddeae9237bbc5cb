import { type Boundary, type Piece, paired, runsOf } from '../kit/markup/pieces.ts';

const BOUNDARY: Boundary = { kind: 'boundary', start: 0, end: 0 };
const CONTROLS = new Set(['a', 'button', 'label']);

/** A row of links or buttons with no words between them is a menu, not a sentence: each stands alone. */
export function separateControls(pieces: readonly Piece[]): readonly (Piece | Boundary)[] {
  const result: (Piece | Boundary)[] = [];
  let depth = 0;
  for (const piece of pieces) {
    if (piece.kind === 'text' && depth === 0 && /\p{L}/u.test(piece.value)) return pieces;
    const isEdge = (piece.kind === 'open' || piece.kind === 'close') && CONTROLS.has(piece.name ?? '');
    if (isEdge) depth += piece.kind === 'open' ? 1 : -1;
    result.push(isEdge ? BOUNDARY : piece);
  }
  // Emphasis that a boundary cut in two could no longer be kept valid.
  return result.some((piece) => piece.kind === 'open' && piece.emphasis) ? pieces : result;
}

/** A tag whose partner is elsewhere must not move, since that would change what it encloses. */
export function cutAtLoneTags(pieces: readonly (Piece | Boundary)[]): (Piece | Boundary)[] {
  const isLone = (piece: Piece | Boundary): boolean => piece.kind === 'mark' && piece.name !== undefined;
  if (!pieces.some((piece) => piece.kind === 'boundary' || isLone(piece))) return [...pieces];
  const cut = (all: readonly (Piece | Boundary)[]): (Piece | Boundary)[] =>
    runsOf(all).flatMap((run) => [...paired(run).map((piece) => (isLone(piece) ? BOUNDARY : piece)), BOUNDARY]);
  // The first cut parts the ends of any span round a lone tag.
  return cut(cut(pieces));
}
