import { sum } from '../../core/collections.ts';
import { countCodePoints } from '../../providers/kit/measure.ts';
import type { TextAnswer, TextOrder } from '../jobs/calls/texts/order.ts';
import { statusOf } from '../jobs/status.ts';

/** The characters that one request has reserved of its key's quotas. */
export class Charge {
  readonly #refund: (characters: number) => Promise<void>;
  #left: number;

  constructor(characters: number, refund: (characters: number) => Promise<void>) {
    this.#left = characters;
    this.#refund = refund;
  }

  /** Waits for work on so many `characters`. If it fails, those that it did not translate are given back. */
  async unlessFailed<Result>(work: Promise<Result>, characters: number): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      const { code, translatedCharacters = 0 } = statusOf(error);
      // The requests that are in flight at a deadline are still bought and remembered.
      if (code !== 'DEADLINE_EXCEEDED') await this.giveBack(characters - translatedCharacters);
      throw error;
    }
  }

  /** Waits for some texts' translations, and gives back the characters of those that failed. */
  async settle<Answer extends Pick<TextAnswer, 'texts'>>(order: TextOrder, work: Promise<Answer>): Promise<Answer> {
    const { texts, settings } = order;
    const answer = await this.unlessFailed(work, sum(texts, countCodePoints) * settings.targets.length);
    const failed = answer.texts.map(
      ({ failures }, at) => Object.keys(failures).length * countCodePoints(texts[at] ?? ''),
    );
    await this.giveBack(sum(failed, (characters) => characters));
    return answer;
  }

  async giveBack(characters: number): Promise<void> {
    const amount = Math.min(characters, this.#left);
    if (amount <= 0) return;
    this.#left -= amount;
    await this.#refund(amount);
  }
}
