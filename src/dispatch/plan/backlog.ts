import type { Block, Problem } from './problem.ts';

/** A little of each request is left free, because no packing is quite perfect. */
const PACKING_LOSS = 0.0003;

/** What one language still lacks. */
export interface Account {
  readonly language: number;
  /** Ascending. */
  items: number[];
  size: number;
  bytes: number;
  /** Items of which no two share a request. */
  halves: number;
}

/** The pairs of an item and a language that no request holds yet, by item and by language. */
export class Backlog {
  readonly owed: (readonly number[])[];
  readonly accounts: readonly Account[];
  readonly #problem: Problem;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.owed = new Array<readonly number[]>(problem.sizes.length).fill([]);
    for (const { items, languages } of problem.groups) {
      for (const item of items) this.owed[item] = languages;
    }
    this.accounts = problem.languageNames.map((_, language) => ({ language, items: [], size: 0, bytes: 0, halves: 0 }));
    this.owed.forEach((languages, item) => {
      for (const language of languages) {
        const account = this.accounts[language] as Account;
        account.items.push(item);
        this.#book(account, item, 1);
      }
    });
  }

  settle({ items, languages }: Block): void {
    for (const item of items) this.owed[item] = this.owed[item]?.filter((owed) => !languages.includes(owed)) ?? [];
    for (const language of languages) {
      const account = this.accounts[language] as Account;
      let next = 0;
      account.items = account.items.filter((item) => item !== items[next] || ++next < 0);
      for (const item of items) this.#book(account, item, -1);
    }
  }

  /** About how many requests the language would take on its own. */
  requestsAlone(account: Account): number {
    return Math.max(this.#requestsForSize(account), this.#requestsForRest(account));
  }

  /** How many of its characters shared requests should take: all if its own would go half empty, else the remainder. */
  surplus(account: Account): number {
    const requests = this.#requestsForSize(account);
    if (requests <= 1 || this.#requestsForRest(account) > requests) return Math.max(account.size, account.items.length);
    return account.size - (requests - 1) * this.#problem.limits.maxCharacters * (1 - PACKING_LOSS);
  }

  #requestsForSize({ size }: Account): number {
    const requests = size / this.#problem.limits.maxCharacters;
    return Math.ceil(requests > 1 ? requests / (1 - PACKING_LOSS) : requests);
  }

  #requestsForRest({ items, bytes, halves }: Account): number {
    const { maxTexts, maxBytes } = this.#problem.limits;
    return Math.max(halves, Math.ceil(items.length / maxTexts), Math.ceil(bytes / maxBytes), Math.min(items.length, 1));
  }

  #book(account: Account, item: number, sign: number): void {
    const { sizes, bytes, limits } = this.#problem;
    const size = sizes[item] ?? 0;
    account.size += sign * size;
    account.bytes += sign * (bytes[item] ?? 0);
    if (size > limits.maxCharacters / 2) account.halves += sign;
  }
}
