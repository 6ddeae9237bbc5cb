import { cached } from '../../core/collections.ts';
import { shortHash } from '../../core/hash.ts';
import { isTerm, plainText, signature } from '../../core/segment.ts';
import type { Provider } from '../../providers/provider.ts';
import type { JobOptions } from '../types.ts';
import type { Unit } from '../unit.ts';

type Options = Pick<JobOptions, 'context' | 'examples'>;

/**
 * Hashes all that shapes a machine's answer besides its text and its languages, so that the translation memory never
 * gives one that was made under other terms. Stored entries depend on these hashes, which must not change.
 */
export class Variants {
  readonly #options: Options;
  /** For a text with neither terms nor hints. */
  readonly #plain = new Map<Provider, string>();

  constructor(options: Options) {
    this.#options = options;
  }

  of({ text, route, content }: Unit, provider: Provider): string {
    const { name, model, variant, reads } = provider;
    const plain = cached(this.#plain, provider, () =>
      shortHash(JSON.stringify([name, model, variant, reads && this.#options.context])),
    );
    const { note } = text.segment;
    // Only the user's own examples count: the fuzzy matches change with every run.
    const examples = reads === 'hints' ? this.#options.examples?.(plainText(content), route.target) : undefined;
    const hints = reads === 'hints' && (note || examples?.length) ? [note, examples] : undefined;
    const terms = content.some(isTerm) ? [signature(content), route.matcher?.contextual === true] : undefined;
    return hints || terms ? shortHash(JSON.stringify([plain, hints, terms])) : plain;
  }
}
