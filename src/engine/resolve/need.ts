import { type GlossedContent, isTerm } from '../../core/segment.ts';
import type { Asker, Outcome, Query, Route } from './route.ts';

/** The needs of one route that are still open, or have failed, by their ids. */
export type OpenNeeds = Map<string, Need>;

/** A phrase that is wanted in one language, and all who wait for it. */
export class Need {
  readonly query: Query;
  readonly route: Route;
  /** The phrase with that language's terms marked. */
  readonly content: GlossedContent;
  readonly #open: OpenNeeds;
  readonly #asker: Asker;
  #twins: Asker[] | undefined;
  #failure: Outcome | undefined;

  constructor(query: Query, route: Route, open: OpenNeeds, asker: Asker) {
    this.query = query;
    this.route = route;
    this.content = route.matcher?.mark(query.phrase.content) ?? query.phrase.content;
    this.#open = open;
    this.#asker = asker;
    open.set(idOf(query, route), this);
  }

  get hasTerms(): boolean {
    return this.content !== this.query.phrase.content && this.content.some(isTerm);
  }

  /** Another segment is the same phrase, and gets this outcome for nothing. */
  share(twin: Asker): void {
    this.#twins ??= [];
    if (this.#failure) twin.settle(this.route, this.#failure);
    else this.#twins.push(twin);
  }

  settle(found: Outcome): void {
    const { route } = this;
    const outcome = this.hasTerms ? { ...found, terms: this.content.filter(isTerm) } : found;
    // An answer is in the memory from here on. A failure stays, so that it is not tried twice.
    if (outcome.answer) this.#open.delete(idOf(this.query, route));
    else this.#failure = outcome;
    this.#asker.settle(route, outcome);
    if (!this.#twins) return;
    const reused: Outcome = outcome.origin === 'provider' ? { ...outcome, origin: 'memory' } : outcome;
    for (const twin of this.#twins) twin.settle(route, reused);
  }

  fail(error: unknown): void {
    this.#open.delete(idOf(this.query, this.route));
    for (const asker of [this.#asker, ...(this.#twins ?? [])]) asker.fail(this.route, error);
  }
}

/** A note tells twins apart only where a provider reads it. */
export function idOf({ key, hints }: Query, { examples }: Route): string {
  return examples && hints.note ? `${key} ${hints.note}` : key;
}
