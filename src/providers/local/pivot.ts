import { type GlossedContent, isCode, isTerm, type Term } from '../../core/segment.ts';
import type { Translation } from './translate.ts';

/** Translates with one model, in one direction. */
export type Step = (contents: readonly GlossedContent[]) => Promise<Translation[]>;

/** Translates into English, and from there into the target. */
export async function throughEnglish(
  first: Step,
  second: Step,
  contents: readonly GlossedContent[],
): Promise<Translation[]> {
  const english = await first(contents.map(holdTerms));
  const results = await second(english.map(({ content }, at) => releaseTerms(content ?? [], contents[at] ?? [])));
  return results.map(({ content, warning }, at) => ({
    content: english[at]?.content && content,
    warning: english[at]?.warning ?? warning,
  }));
}

/** A glossary has no English for a term, so on the way through English it is a placeholder with a negative id. */
function holdTerms(content: GlossedContent): GlossedContent {
  return content.map((inline, at) => (isTerm(inline) ? { kind: 'word', id: ~at } : inline));
}

/** The second model cannot read a term's source, and is shown its translation. */
function releaseTerms(english: GlossedContent, original: GlossedContent): GlossedContent {
  return english.map((inline) => {
    if (!isCode(inline) || inline.id >= 0) return inline;
    const term = original[~inline.id] as Term;
    return { ...term, source: term.target };
  });
}
