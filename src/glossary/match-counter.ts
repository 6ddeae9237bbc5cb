import { sum } from '../core/collections.ts';
import type { GlossaryFigures } from './glossary.ts';
import type { Rule } from './match/finder.ts';

const MAX_NEAR_MISSES = 1000;

/** Counts the entries that one job loaded and matched. An entry counts once for each language that it is translated into. */
export class MatchCounter {
  readonly #loaded = new Set<readonly Rule[]>();
  readonly #matched = new Set<Rule>();
  readonly #nearMisses = new Map<string, { term: string; found: string; count: number }>();

  load(rules: readonly Rule[]): void {
    this.#loaded.add(rules);
  }

  match(rule: Rule): void {
    this.#matched.add(rule);
  }

  readonly nearMiss = ({ source: term }: Rule, found: string): void => {
    const key = `${term}\n${found}`;
    const known = this.#nearMisses.get(key);
    if (known) known.count++;
    else if (this.#nearMisses.size < MAX_NEAR_MISSES) this.#nearMisses.set(key, { term, found, count: 1 });
  };

  figures(): GlossaryFigures {
    const loaded = sum(this.#loaded, (rules) => rules.length);
    const matched = this.#matched.size;
    const nearMisses = Array.from(this.#nearMisses.values(), (miss) => ({ ...miss }));
    return { loaded, matched, unused: loaded - matched, nearMisses: nearMisses.sort((a, b) => b.count - a.count) };
  }
}
