import { sum } from '../../core/collections.ts';
import { countCodePoints } from '../../providers/kit/measure.ts';
import type { TextAnswer, TextOrder } from '../jobs/errands/texts/order.ts';
import { statusOf } from '../jobs/status.ts';

/** The characters that one request has reserved of its key's quotas. */
export class Charge {
  readonly #refund: (characters: number) => Promise<void>;
  #left: number;

  constructor(characters: number, refund: (characters: number) => Promise<void>) {
    this.#left = characters;
    this.#refund = refund;
  }

  async giveBack(characters: number): Promise<void> {
    const amount = Math.min(characters, this.#left);
    this.#left -= amount;
    if (amount > 0) await this.#refund(amount);
  }

  /** Waits for some texts' translations, and gives back the characters of those that failed. */
  async settle<Answer extends Pick<TextAnswer, 'texts'>>(order: TextOrder, work: Promise<Answer>): Promise<Answer> {
    const { texts, settings } = order;
    const answer = await work.catch(async (error: unknown) => {
      // The requests that are in flight at a deadline are still translated and remembered.
      const isSpent = statusOf(error).code === 'DEADLINE_EXCEEDED';
      if (!isSpent) await this.giveBack(sum(texts, countCodePoints) * settings.targets.length);
      throw error;
    });
    const failed = answer.texts.map(
      ({ failures }, at) => Object.keys(failures).length * countCodePoints(texts[at] ?? ''),
    );
    await this.giveBack(sum(failed, (characters) => characters));
    return answer;
  }
}
