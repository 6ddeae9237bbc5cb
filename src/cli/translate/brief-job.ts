import { setFlagsFromString } from 'node:v8';
import { sum } from '../../core/collections.ts';
import type { Listed } from './documents.ts';

/** Of the inputs, times their languages. */
const BRIEF_BYTES = 1_000_000;
const BRIEF_MS = 1000;

/** A brief job is over before V8's optimising compiler has paid for itself, so that waits until the job proves long. */
export function deferOptimiser(documents: readonly Listed[]): void {
  if (sum(documents, ({ input, to }) => input.size * to.length) > BRIEF_BYTES) return;
  setFlagsFromString('--no-opt');
  setTimeout(() => setFlagsFromString('--opt'), BRIEF_MS).unref();
}
