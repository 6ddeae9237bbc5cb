import { type Content, compact, type GlossedContent, isCode, isTerm } from '../../core/segment.ts';

/** Each term as the text of one of its sides. */
export function spellTerms(content: GlossedContent, side: 'source' | 'target'): Content {
  if (!content.some(isTerm)) return content as Content;
  return compact(content.map((inline) => (isTerm(inline) ? inline[side] : inline)));
}

export interface ShieldedContent {
  readonly content: Content;
  /** Puts each term's translation in the place of its code. */
  unshield(answer: Content): Content;
}

/** Hides the terms behind codes, which any provider must bring back. */
export function shieldTerms(content: GlossedContent): ShieldedContent {
  if (!content.some(isTerm)) return { content: content as Content, unshield: (answer) => answer };
  const lastId = content.reduce((last, inline) => (isCode(inline) ? Math.max(last, inline.id) : last), 0);
  const targets: string[] = [];
  return {
    content: content.map((inline) =>
      isTerm(inline) ? { kind: 'word', id: lastId + targets.push(inline.target) } : inline,
    ),
    unshield: (answer) =>
      compact(answer.map((inline) => (isCode(inline) && targets[inline.id - lastId - 1]) || inline)),
  };
}
