import { promised, type Recipient } from '../../core/recipient.ts';
import {
  type Content,
  compact,
  type GlossedContent,
  hasWords,
  type Inline,
  isCode,
  isTerm,
  plainText,
  signature,
} from '../../core/segment.ts';
import { findDamage, tidy } from '../../core/structure.ts';
import type { Reply } from '../../dispatch/order.ts';
import type { ProviderText } from '../../providers/provider.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { type ShieldedContent, shieldTerms, spellTerms } from '../phrase/terms.ts';
import type { Need } from './need.ts';
import type { Lane, Route } from './route.ts';

export interface Bought {
  readonly answer: Content;
  readonly warning?: string;
}

/** Hears how each purchase ends. */
export interface Buyer {
  bought(purchase: Purchase, bought: Bought): void;
  /** A `ProviderError` is that provider's alone. */
  failed(purchase: Purchase, error: unknown): void;
}

/** Buys one sound translation from one provider, asking in ever safer ways until an answer passes its checks. */
export class Purchase implements Recipient<Reply> {
  readonly need: Need;
  /** Those of the providers before this one. */
  readonly faults: readonly ProviderError[];
  readonly lane: Lane;
  readonly #buyer: Buyer;
  /** Why the last answer was turned down. */
  #damage = '';

  constructor(need: Need, faults: readonly ProviderError[], buyer: Buyer) {
    this.need = need;
    this.faults = faults;
    this.lane = need.route.lanes[faults.length] as Lane;
    this.#buyer = buyer;
  }

  start(): void {
    this.#ask(this.#firstShield()?.content ?? this.need.content, this);
  }

  /** Takes the first reply, which is nearly always the last. */
  resolve(reply: Reply): void {
    const shield = this.#firstShield();
    const answer = this.#checked(reply, shield?.content ?? this.need.content);
    if (answer) this.#buyer.bought(this, { answer: shield?.unshield(answer) ?? answer });
    else
      void this.#insist()
        .then((bought) => this.#buyer.bought(this, bought))
        .catch((error) => this.reject(error));
  }

  reject(reason: unknown): void {
    this.#buyer.failed(this, reason);
  }

  /** A provider that cannot be told the terms gets them as codes from the start. */
  #firstShield(): ShieldedContent | undefined {
    const { need, lane } = this;
    return need.hasTerms && !holdsTerms(lane, need.route) ? shieldTerms(need.content) : undefined;
  }

  /** Once more with the terms, once with the terms as codes, and then piece by piece. */
  async #insist(): Promise<Bought> {
    const { content } = this.need;
    const withTerms = this.need.hasTerms && !this.#firstShield() && (await this.#attempt(content));
    if (withTerms) return { answer: withTerms };

    const { content: shielded, unshield } = shieldTerms(content);
    const whole = await this.#attempt(shielded);
    if (whole) return { answer: unshield(whole) };
    if (!shielded.some(isCode)) throw this.#failure();

    const warning = `It was translated piece by piece, since in whole answers ${this.#damage}. Check its word order.`;
    const pieces = await Promise.all(shielded.map((inline) => this.#piece(inline)));
    return { answer: unshield(compact(pieces.flat())), warning };
  }

  /** Translates the text between two codes on its own. */
  async #piece(inline: Inline): Promise<Content> {
    if (typeof inline !== 'string' || !hasWords([inline])) return [inline];
    // Punctuation that belongs to the code before it would only mislead the provider.
    const start = inline.search(/[^\s,.;:!?)\]]/);
    const end = inline.trimEnd().length;
    const words = [inline.slice(start, end)];
    const answer = (await this.#attempt(words)) ?? (await this.#attempt(words));
    if (!answer) throw this.#failure();
    return [inline.slice(0, start), ...answer, inline.slice(end)];
  }

  async #attempt(content: GlossedContent): Promise<Content | undefined> {
    return this.#checked(await promised<Reply>((recipient) => this.#ask(content, recipient)), content);
  }

  #ask(content: GlossedContent, recipient: Recipient<Reply>): void {
    const { route, query } = this.need;
    const { dispatcher, channel } = this.lane;
    const name = `${route.source} ${content === query.phrase.content ? query.key : signature(content)}`;
    if (channel.provider.reads !== 'hints') {
      dispatcher.ask(name, { content }, route, recipient);
      return;
    }
    const [inflectTerms, examples] = [route.matcher?.contextual, route.examples?.(plainText(content))];
    const text: ProviderText = { content, ...query.hints, inflectTerms, examples };
    dispatcher.ask(`${route.target} ${name} ${query.hints.note}`, text, route, recipient);
  }

  /** The answer, if it is sound. */
  #checked(reply: Reply, sent: GlossedContent): Content | undefined {
    const answer = reply && tidy(reply);
    const damage = answer ? this.#damageIn(answer, sent) : 'it is missing';
    if (!damage) return answer;
    this.#damage = damage;
    return undefined;
  }

  #damageIn(answer: Content, sent: GlossedContent): string | undefined {
    if (!this.need.hasTerms) return findDamage(sent as Content, answer);
    const damage = findDamage(spellTerms(sent, 'source'), answer);
    if (damage || !sent.some(isTerm)) return damage;
    const [missing] = this.need.route.matcher?.missing(sent.filter(isTerm), plainText(answer)) ?? [];
    return missing && `the term "${missing.target}" is missing`;
  }

  #failure(): ProviderError {
    const { name } = this.lane.channel.provider;
    return new ProviderError('refused', `No answer of ${name} could be used: ${this.#damage}. Try another provider.`);
  }
}

export function holdsTerms({ channel }: Lane, { source, target }: Route): boolean {
  return channel.provider.holdsTerms?.(source, target) ?? false;
}
