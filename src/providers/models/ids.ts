import { hash } from 'node:crypto';
import { signature } from '../../core/segment.ts';
import type { ProviderText } from '../provider.ts';

/**
 * An id for each text of a request. A model that loses its place and counts on cannot hit one: they have four digits or
 * more, follow no order, and are all even. They depend only on the texts, so a later process can read a batch's reply.
 */
export function idsFor(texts: readonly ProviderText[]): number[] {
  const range = Math.max(4500, texts.length * 20);
  const ids = new Set<number>();
  for (const { content } of texts) {
    const wanted = ids.size + 1;
    for (let attempt = 0; ids.size < wanted; attempt++) {
      const digest = hash('sha256', `${attempt} ${wanted} ${signature(content)}`, 'buffer');
      ids.add(1000 + 2 * (digest.readUInt32BE() % range));
    }
  }
  return [...ids];
}
