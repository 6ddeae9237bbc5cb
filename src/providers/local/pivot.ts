import { type GlossedContent, isCode, isTerm, type Term } from '../../core/segment.ts';

/** A glossary has no English for a term, so on the way through English it is a placeholder with a negative id. */
export function holdTerms(content: GlossedContent): GlossedContent {
  return content.map((inline, at) => (isTerm(inline) ? { kind: 'word', id: ~at } : inline));
}

/** The second model cannot read a term's source, and is shown its translation. */
export function releaseTerms(english: GlossedContent, original: GlossedContent): GlossedContent {
  return english.map((inline) => {
    if (!isCode(inline) || inline.id >= 0) return inline;
    const term = original[~inline.id] as Term;
    return { ...term, source: term.target };
  });
}
