import { hand, type Recipient } from '../core/recipient.ts';
import type { Content } from '../core/segment.ts';

/** A provider's unchecked answer, or undefined if its reply had none. */
export type Reply = Content | undefined;

/** One text, asked for in one language. Only its first `resolve` or `reject` counts. */
export class Order implements Recipient<Reply> {
  /** How often it has used up its retries. */
  rounds = 0;
  /** It was kept back once to fill a later request, and waits no longer. */
  keptBack = false;
  #recipient: Recipient<Reply> | undefined;
  #twins: Order[] | undefined;

  constructor(recipient: Recipient<Reply>) {
    this.#recipient = recipient;
  }

  /** Lets another order for the same text have this one's reply. */
  share(twin: Order): void {
    this.#twins ??= [];
    this.#twins.push(twin);
  }

  resolve(reply: Reply): void {
    const recipient = this.#take();
    if (recipient) hand(recipient, reply);
    if (this.#twins) for (const twin of this.#twins) twin.resolve(reply);
  }

  reject(reason: unknown): void {
    this.#take()?.reject(reason);
    if (this.#twins) for (const twin of this.#twins) twin.reject(reason);
  }

  #take(): Recipient<Reply> | undefined {
    const recipient = this.#recipient;
    this.#recipient = undefined;
    return recipient;
  }
}
