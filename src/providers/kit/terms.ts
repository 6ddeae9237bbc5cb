import { type GlossedContent, isTerm } from '../../core/segment.ts';
import type { Example } from '../provider.ts';

/** The terms in some content, each once, for a service that takes them as a list beside the text. */
export function listTerms(content: GlossedContent): Example[] {
  const terms = new Map<string, Example>();
  for (const { source, target } of content.filter(isTerm)) terms.set(`${source}\n${target}`, { source, target });
  return [...terms.values()];
}
