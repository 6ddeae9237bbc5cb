import { sum } from '../../core/collections.ts';
import { formatCount } from '../../core/numbers.ts';
import { countCodePoints } from '../../providers/kit/measure.ts';
import type { Store } from '../../store/store.ts';
import { transaction } from '../../store/transaction.ts';
import { chargeKey, hasQuotas, refundKey } from '../jobs/key-quota.ts';
import { checkLimit, howToRaise, type Limits } from '../jobs/limits.ts';
import { overLimit } from '../jobs/status.ts';
import type { Caller } from './caller.ts';
import { Charge } from './charge.ts';

export function codePointsIn(texts: readonly string[]): number {
  return sum(texts, countCodePoints);
}

/** How much a caller may send: in one request, and over time. */
export class Allowance {
  readonly #store: Store;
  readonly #limits: Limits;

  constructor(store: Store, limits: Limits) {
    this.#store = store;
    this.#limits = limits;
  }

  /** The most that the caller may send in one request. */
  characterLimit(caller: Caller | undefined): number {
    return caller?.key?.maxCharacters ?? this.#limits.requestCharacters;
  }

  /** Holds one request's texts to the limits. `characters` are their code points. */
  checkTexts(caller: Caller, texts: number, characters: number): void {
    checkLimit(this.#limits, 'requestTexts', texts, (count) => `The request has ${count} texts`, 'Split it.');
    this.checkCharacters(caller, characters);
  }

  checkCharacters(caller: Caller, characters: number): void {
    const limit = this.characterLimit(caller);
    if (characters <= limit) return;
    const cause = `The text is too long: ${formatCount(characters)} characters, and the limit is ${formatCount(limit)}.`;
    const raising = caller.key?.maxCharacters ? 'The limit is that of the key.' : howToRaise('requestCharacters');
    throw overLimit(`${cause} Split it, or use a batch. ${raising}`);
  }

  /** Counts one request, and reserves its characters in all of its languages, against the caller's quotas. */
  async charge({ key }: Caller, characters = 0): Promise<Charge> {
    if (!key || !hasQuotas(key)) return new Charge(0, async () => {});
    const chargedAt = await transaction(this.#store, (db) => chargeKey(db, key, { requests: 1, characters }));
    return new Charge(characters, (unused) => transaction(this.#store, (db) => refundKey(db, key, unused, chargedAt)));
  }
}
