import { hand, type Recipient } from '../../core/recipient.ts';
import { type GlossedContent, isTerm } from '../../core/segment.ts';
import type { Outcome, Query, Route } from './route.ts';

/** The needs of one route that are still open, or have failed, by their ids. */
export type OpenNeeds = Map<string, Need>;

/** A phrase that is wanted in one language, and all who wait for it. */
export class Need implements Recipient<Outcome> {
  readonly query: Query;
  readonly route: Route;
  /** The phrase with that language's terms marked. */
  readonly content: GlossedContent;
  readonly #open: OpenNeeds;
  readonly #recipient: Recipient<Outcome>;
  #twins: Recipient<Outcome>[] | undefined;
  #failure: Outcome | undefined;

  constructor(query: Query, route: Route, open: OpenNeeds, recipient: Recipient<Outcome>) {
    this.query = query;
    this.route = route;
    this.content = route.matcher?.mark(query.phrase.content) ?? query.phrase.content;
    this.#open = open;
    this.#recipient = recipient;
    open.set(idOf(query, route), this);
  }

  /** Another segment is the same phrase, and gets this outcome for nothing. */
  share(twin: Recipient<Outcome>): void {
    this.#twins ??= [];
    if (this.#failure) hand(twin, this.#failure);
    else this.#twins.push(twin);
  }

  resolve(found: Outcome): void {
    const { content, query, route } = this;
    const outcome = content === query.phrase.content ? found : { ...found, terms: content.filter(isTerm) };
    // An answer is in the memory from here on. A failure stays, so that it is not tried twice.
    if (outcome.answer) this.#open.delete(idOf(query, route));
    else this.#failure = outcome;
    hand(this.#recipient, outcome);
    if (!this.#twins) return;
    const reused: Outcome = outcome.origin === 'provider' ? { ...outcome, origin: 'memory' } : outcome;
    for (const twin of this.#twins) hand(twin, reused);
  }

  reject(reason: unknown): void {
    this.#open.delete(idOf(this.query, this.route));
    for (const recipient of [this.#recipient, ...(this.#twins ?? [])]) recipient.reject(reason);
  }
}

/** A note tells twins apart only where a provider reads it. */
export function idOf({ key, hints }: Query, { examples }: Route): string {
  return examples && hints.note ? `${key} ${hints.note}` : key;
}
