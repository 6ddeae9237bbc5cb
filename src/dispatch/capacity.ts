import type { Quota } from '../core/quota.ts';
import type { Measure, Provider } from '../providers/provider.ts';
import type { FaultDetails } from '../providers/provider-error.ts';
import type { Load } from './packed-request.ts';
import type { Limits } from './plan/types.ts';

// A window is worth filling with smaller requests once full ones would leave this share of it unused.
const TOLERATED_WASTE = 0.02;
const SHRINK = 0.66;
const SUCCESSES_TO_GROW = 20;

/** How much one request to a provider may hold: its stated limits, narrowed by its quotas and by its answers. */
export class Capacity {
  /** No request passes these, so a longer text must be cut. */
  #hard: Limits;
  /** Guesses from requests that were too large. A longer text is tried alone. */
  #soft: Partial<Limits> = {};
  /** A guess from throttling, which wears off. */
  #throttledSize = Number.POSITIVE_INFINITY;
  #largestAccepted = 0;
  #successes = 0;
  readonly #quota: number;

  constructor(provider: Provider, quotas: readonly Quota[]) {
    this.#hard = provider.limits;
    // A provider with its own estimate does not measure its requests in billed characters.
    const applicable = provider.estimate ? [] : quotas.filter(({ unit }) => unit === 'characters');
    this.#quota = Math.min(...applicable.map(({ amount }) => amount));
  }

  get limits(): Limits {
    return { ...this.#hard, maxCharacters: Math.min(this.#hard.maxCharacters, this.#quota) };
  }

  /** Whether a text fits one request for one language. */
  holds({ size, bytes = 0 }: Measure): boolean {
    return size <= Math.min(this.#hard.maxCharacters, this.#quota) && bytes <= (this.#hard.maxBytes ?? bytes);
  }

  /** The limits to pack `total` characters by. */
  packing(total: number): Limits {
    const limits = narrow(narrow(this.limits, this.#soft), { maxCharacters: this.#throttledSize });
    const waste = (this.#quota % limits.maxCharacters) / this.#quota;
    if (total <= this.#quota || waste <= TOLERATED_WASTE) return limits;
    return { ...limits, maxCharacters: Math.floor(this.#quota / Math.ceil(this.#quota / limits.maxCharacters)) };
  }

  /** Returns whether the limits changed. */
  announced(limits: Partial<Limits> | undefined): boolean {
    const entries = Object.entries(limits ?? {}).filter(
      ([name, value]) => value >= 1 && value !== this.#hard[name as keyof Limits],
    );
    this.#hard = { ...this.#hard, ...Object.fromEntries(entries) };
    return entries.length > 0;
  }

  accepted({ maxCharacters: size }: Load): void {
    this.#largestAccepted = Math.max(this.#largestAccepted, size);
    if (++this.#successes % SUCCESSES_TO_GROW === 0) this.#throttledSize = Math.ceil(this.#throttledSize / SHRINK);
  }

  /** Makes sure that no request like this one is planned again. */
  tooLarge(load: Load, { exceeded = 'maxCharacters', limits }: FaultDetails): void {
    this.announced(limits);
    const explained = (Object.keys(load) as (keyof Limits)[]).some(
      (name) => load[name] > (this.limits[name] ?? load[name]),
    );
    if (explained) return;
    const name = load[exceeded] > 1 ? exceeded : 'maxCharacters';
    const half = { [name]: Math.ceil(load[name] / 2) };
    if (load.maxTexts > 1 || load.maxLanguages > 1) this.#soft = narrow({ ...this.#hard, ...this.#soft }, half);
    else this.#hard = narrow(this.#hard, half);
  }

  /** Whether nothing of about this size has passed yet. It may then be more than an unannounced quota ever allows. */
  unproven({ maxCharacters: size }: Load): boolean {
    return size > Math.max(1000, this.#largestAccepted * 1.05);
  }

  throttled({ maxCharacters: size }: Load): void {
    this.#throttledSize = Math.min(this.#throttledSize, Math.floor(size * SHRINK));
    this.#successes = 0;
  }
}

function narrow(limits: Limits, by: Partial<Limits>): Limits {
  const least = (name: keyof Limits): number => Math.min(limits[name] ?? Infinity, by[name] ?? Infinity);
  return {
    maxCharacters: least('maxCharacters'),
    maxTexts: least('maxTexts'),
    maxLanguages: least('maxLanguages'),
    maxBytes: least('maxBytes'),
  };
}
