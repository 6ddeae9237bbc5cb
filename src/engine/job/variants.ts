import { cached } from '../../core/collections.ts';
import { shortHash } from '../../core/hash.ts';
import { isTerm, plainText, signature } from '../../core/segment.ts';
import type { Provider } from '../../providers/provider.ts';
import { importedVariant } from '../../store/memory.ts';
import type { JobOptions } from '../types.ts';
import type { SourceText, Unit } from '../unit.ts';
import { styleFor } from './style.ts';

type Options = Pick<JobOptions, 'context' | 'examples'>;
type Identity = Pick<Provider, 'model' | 'variant'>;

/**
 * Hashes all that shapes a machine's answer besides its text and its languages, so that the translation memory never
 * gives one that was made under other terms. Stored entries depend on these hashes, which must not change.
 */
export class Variants {
  readonly #options: Options;
  /** For a text with neither terms nor hints. */
  readonly #plain = new Map<Identity, string>();

  constructor(options: Options) {
    this.#options = options;
  }

  /** What a new answer is stored under. */
  of(unit: Unit, provider: Provider): string {
    const base = this.#base(unit, provider, provider);
    if (provider.reads !== 'hints' && !provider.follows) return base;
    const { labelKey, maxLength }: Partial<SourceText> = provider.reads === 'hints' ? unit.text : {};
    const { style, formality } = styleFor(provider, unit.route.style);
    const demands = [labelKey, maxLength, style, formality];
    return demands.some(Boolean) ? shortHash(JSON.stringify([base, ...demands])) : base;
  }

  /** Those whose answers may be reused, best first: its own, then that of earlier releases, then that of an import. */
  *reusable(unit: Unit, provider: Provider): Generator<string> {
    yield this.of(unit, provider);
    const { style, formality } = styleFor(provider, unit.route.style);
    if (style || formality) return;
    yield this.#base(unit, provider, provider.formerly ?? provider);
    if (!unit.content.some(isTerm)) yield importedVariant(provider.name);
  }

  #base({ text, route, content }: Unit, { name, reads }: Provider, identity: Identity): string {
    const plain = cached(this.#plain, identity, () =>
      shortHash(JSON.stringify([name, identity.model, identity.variant, reads && this.#options.context])),
    );
    const { note } = text.segment;
    // Only the user's own examples count: the fuzzy matches change with every run.
    const examples = reads === 'hints' ? this.#options.examples?.(plainText(content), route.target) : undefined;
    const hints = reads === 'hints' && (note || examples?.length) ? [note, examples] : undefined;
    const terms = content.some(isTerm) ? [signature(content), route.matcher?.contextual === true] : undefined;
    return hints || terms ? shortHash(JSON.stringify([plain, hints, terms])) : plain;
  }
}
