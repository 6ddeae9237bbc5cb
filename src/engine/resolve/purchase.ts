import { hand, promised, type Recipient } from '../../core/recipient.ts';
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
import type { Reply } from '../../dispatch/order.ts';
import type { ProviderText } from '../../providers/provider.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { findDamage, tidy } from '../../quality/structure.ts';
import { shieldTerms, spellTerms } from '../phrase/terms.ts';
import type { Need } from './need.ts';
import type { Lane, Route } from './route.ts';

export interface Bought {
  readonly answer: Content;
  readonly warning?: string;
}

/** Buys one sound translation from one provider, asking in ever safer ways until an answer passes its checks. */
export class Purchase implements Recipient<Reply> {
  readonly #lane: Lane;
  readonly #need: Need;
  readonly #buyer: Recipient<Bought>;
  /** Why the last answer was turned down. */
  #damage = '';

  /** The buyer is rejected with a `ProviderError`. */
  constructor(lane: Lane, need: Need, buyer: Recipient<Bought>) {
    this.#lane = lane;
    this.#need = need;
    this.#buyer = buyer;
  }

  start(): void {
    this.#ask(this.#tellsTerms ? this.#need.content : shieldTerms(this.#need.content).content, this);
  }

  /** Takes the first reply, which is nearly always the last. */
  resolve(reply: Reply): void {
    const { content } = this.#need;
    const shield = this.#tellsTerms ? undefined : shieldTerms(content);
    const answer = this.#checked(reply, shield?.content ?? content);
    if (answer) hand(this.#buyer, { answer: shield ? shield.unshield(answer) : answer });
    else this.#insist().then((bought) => hand(this.#buyer, bought), this.reject.bind(this));
  }

  reject(reason: unknown): void {
    this.#buyer.reject(reason);
  }

  get #tellsTerms(): boolean {
    const { content, route } = this.#need;
    return route.matcher !== undefined && content.some(isTerm) && holdsTerms(this.#lane, route);
  }

  /** Once more with the terms, once with the terms as codes, and then piece by piece. */
  async #insist(): Promise<Bought> {
    const { content } = this.#need;
    const withTerms = this.#tellsTerms && (await this.#attempt(content));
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
    const { route, query } = this.#need;
    const { dispatcher, channel } = this.#lane;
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
    const damage = findDamage(spellTerms(sent, 'source'), answer);
    if (damage || !sent.some(isTerm)) return damage;
    const [missing] = this.#need.route.matcher?.missing(sent.filter(isTerm), plainText(answer)) ?? [];
    return missing && `the term "${missing.target}" is missing`;
  }

  #failure(): ProviderError {
    const { name } = this.#lane.channel.provider;
    return new ProviderError('refused', `No answer of ${name} could be used: ${this.#damage}. Try another provider.`);
  }
}

export function holdsTerms({ channel }: Lane, { source, target }: Route): boolean {
  return channel.provider.holdsTerms?.(source, target) ?? false;
}
