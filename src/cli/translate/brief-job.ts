import { setFlagsFromString } from 'node:v8';
import { sum } from '../../core/collections.ts';
import type { Listed } from './documents.ts';

/** Of the inputs, times their languages. */
const BRIEF_BYTES = 1_000_000;
const BRIEF_MS = 1000;

/** Optimising a function, and compiling a pattern a second time, pay for themselves only in a long job. */
const SECOND_TIERS = ['opt', 'regexp-tier-up'];

/** Keeps V8 from compiling anything twice, until a job that looks brief proves long. */
export function deferOptimiser(documents: readonly Listed[]): void {
  if (sum(documents, ({ input, to }) => input.size * to.length) > BRIEF_BYTES) return;
  for (const tier of SECOND_TIERS) {
    setFlagsFromString(`--no-${tier}`);
    setTimeout(() => setFlagsFromString(`--${tier}`), BRIEF_MS).unref();
  }
}
