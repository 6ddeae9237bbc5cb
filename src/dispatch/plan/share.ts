import { type Account, Backlog } from './backlog.ts';
import type { Effort } from './effort.ts';
import { ascending, type Block, groupItems, type Problem } from './problem.ts';

/** Languages are chosen on a sample of the items: this many requests' worth. */
const SAMPLE_REQUESTS = 8;
/** Sharing may look at each pair of an item and a language about this often, which keeps it linear. */
const VISITS_PER_PAIR = 150;
const FULL_ENOUGH = 0.97;

export interface Sharing {
  readonly requests: Block[];
  /** The work that is left, grouped by the languages that the items still want. */
  readonly rest: Block[];
  /** About how many requests there will be in all, with the rest packed a language at a time. */
  readonly estimate: number;
}

/**
 * For items that want different languages: finds requests that several languages can share, to take what would leave
 * their own requests part empty. With `effort` the choices are jogged, so that each call gives another answer.
 */
export function shareRequests(problem: Problem, effort?: Effort): Sharing {
  const backlog = new Backlog(problem);
  const owedAtFirst = [...backlog.owed];
  const estimateRest = (): number => backlog.accounts.reduce((sum, account) => sum + backlog.requestsAlone(account), 0);
  const surpluses = backlog.accounts.map((account) => backlog.surplus(account));
  const requests: Block[] = [];
  let best = { count: 0, estimate: estimateRest() };
  let visits = VISITS_PER_PAIR * backlog.accounts.reduce((sum, account) => sum + account.items.length, 0);

  while (visits > 0) {
    const neediest = indexOfMost(surpluses, effort);
    const first = backlog.accounts[neediest];
    if (!first) break;
    const request = growRequest(problem, backlog, surpluses, first, effort);
    visits -= first.items.length * request.languages.length + surpluses.length;
    if (request.languages.length === 1) {
      surpluses[neediest] = 0;
      continue;
    }
    const accounts = request.languages.map((language) => backlog.accounts[language] as Account);
    backlog.settle(request);
    for (const account of accounts) {
      const before = surpluses[account.language] ?? 0;
      const now = backlog.surplus(account);
      // A surplus that grew has wrapped round: the language has saved its request.
      surpluses[account.language] = now > before ? 0 : now;
    }
    requests.push(request);
    const estimate = requests.length + estimateRest();
    if (estimate < best.estimate) best = { count: requests.length, estimate };
  }

  // The last requests may have saved nothing.
  requests.length = best.count;
  for (const { items, languages } of requests) {
    for (const item of items) owedAtFirst[item] = owedAtFirst[item]?.filter((owed) => !languages.includes(owed)) ?? [];
  }
  return { requests, rest: groupItems(owedAtFirst), estimate: best.estimate };
}

/** Adds one language after another, each time the one that lets the request take most of the surpluses. */
function growRequest(
  problem: Problem,
  backlog: Backlog,
  surpluses: readonly number[],
  first: Account,
  effort?: Effort,
): Block {
  const { limits, sizes } = problem;
  const languages = [first.language];
  const worth = (members: readonly number[], size: number): number =>
    members.reduce((sum, language) => sum + Math.min(size, surpluses[language] ?? 0), 0);
  let common = first.items.slice(0, SAMPLE_REQUESTS * limits.maxTexts);
  let best = { items: [] as number[], languages: [first.language], worth: 0 };

  while (languages.length < limits.maxLanguages && best.worth < FULL_ENOUGH * limits.maxCharacters) {
    const capacity = limits.maxCharacters / (languages.length + 1);
    common = common.filter((item) => (sizes[item] ?? 0) <= capacity);
    const counts = new Int32Array(surpluses.length);
    const totals = new Float64Array(surpluses.length);
    for (const item of common) {
      const size = Math.max(1, sizes[item] ?? 0);
      for (const language of backlog.owed[item] ?? []) {
        counts[language] = (counts[language] ?? 0) + 1;
        totals[language] = (totals[language] ?? 0) + size;
      }
    }
    const worths = surpluses.map((surplus, language) => {
      const count = counts[language] ?? 0;
      if (count === 0 || surplus === 0 || languages.includes(language)) return 0;
      const total = totals[language] ?? 0;
      const size = Math.min(capacity, total * Math.min(1, limits.maxTexts / count));
      // Of equals, the language with most in common leaves most choice for the next.
      return worth([...languages, language], size) + (total + surplus) * 1e-6;
    });
    const added = indexOfMost(worths, effort);
    if (added < 0) break;
    languages.push(added);
    common = common.filter((item) => backlog.owed[item]?.includes(added));
    const { items, size } = firstFit(problem, common, capacity, effort?.pick(common.length) ?? 0);
    const value = worth(languages, Math.max(size, items.length));
    if (value > best.worth) best = { items, languages: [...languages], worth: value };
  }
  return { items: best.items.sort(ascending), languages: best.languages.sort(ascending) };
}

function firstFit(
  { limits, sizes, bytes }: Problem,
  candidates: readonly number[],
  capacity: number,
  start: number,
): { items: number[]; size: number } {
  const items: number[] = [];
  let size = 0;
  let byteCount = 0;
  for (let step = 0; step < candidates.length && items.length < limits.maxTexts; step++) {
    const item = candidates[(start + step) % candidates.length] ?? 0;
    if (size + (sizes[item] ?? 0) > capacity || byteCount + (bytes[item] ?? 0) > limits.maxBytes) continue;
    items.push(item);
    size += sizes[item] ?? 0;
    byteCount += bytes[item] ?? 0;
  }
  return { items, size };
}

/** -1 if none is above zero. */
function indexOfMost(values: readonly number[], effort?: Effort): number {
  let found = -1;
  let most = 0;
  values.forEach((value, index) => {
    const jogged = effort ? value * (1 + effort.pick(100) / 400) : value;
    if (jogged <= most) return;
    found = index;
    most = jogged;
  });
  return found;
}
