import { shortHash } from '../../core/hash.ts';
import type { LanguagePair } from '../../core/language.ts';
import { sameLanguage } from '../../core/language.ts';
import { type GlossedContent, isTerm, signature } from '../../core/segment.ts';
import type { Example, Provider } from '../../providers/provider.ts';
import { APPROVED, type Recollection } from '../../store/memory.ts';

export function newestFirst(a: Recollection, b: Recollection): number {
  return b.createdAt - a.createdAt;
}

/** A person's translation into the target, else into its language without a region, or the reverse. */
export function approvedAmong(known: readonly Recollection[], pair: LanguagePair): Recollection | undefined {
  const { source, target } = pair;
  const approved = known.filter(
    ({ variant, sourceLanguage }) =>
      variant === APPROVED && (!source || !sourceLanguage || sameLanguage(source, sourceLanguage)),
  );
  if (approved.length === 0) return undefined;
  approved.sort(newestFirst);
  const isGeneral = (tag: string): boolean => !new Intl.Locale(tag).region;
  return (
    approved.find(({ targetLanguage }) => targetLanguage === target) ??
    approved.find(({ targetLanguage: tag }) => sameLanguage(tag, target) && (isGeneral(tag) || isGeneral(target)))
  );
}

/** What shapes an answer besides its text, its languages and its provider. */
export interface Influences {
  readonly content: GlossedContent;
  readonly inflectTerms?: boolean;
  readonly note?: string;
  /** Only those that the user supplied: the memory's own change with every run. */
  readonly examples?: readonly Example[];
}

/** Hashes all that shapes a machine's answer, so that the memory never gives one that was made under other terms. */
export class Variants {
  readonly #context: string | undefined;
  readonly #plain = new Map<Provider, string>();

  constructor(context: string | undefined) {
    this.#context = context;
  }

  /** Of a text with neither terms nor hints. */
  plain(provider: Provider): string {
    let plain = this.#plain.get(provider);
    if (plain === undefined) {
      const { name, model, variant, reads } = provider;
      plain = shortHash(JSON.stringify([name, model, variant, reads && this.#context]));
      this.#plain.set(provider, plain);
    }
    return plain;
  }

  of(provider: Provider, { content, inflectTerms, note, examples }: Influences): string {
    const plain = this.plain(provider);
    const hints = provider.reads === 'hints' && (note || examples?.length) ? [note, examples] : undefined;
    const terms = content.some(isTerm) ? [signature(content), inflectTerms === true] : undefined;
    return hints || terms ? shortHash(JSON.stringify([plain, hints, terms])) : plain;
  }
}
