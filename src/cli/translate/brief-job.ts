import { setFlagsFromString } from 'node:v8';
import { sum } from '../../core/collections.ts';
import type { Listed } from './documents.ts';

/** Of the inputs, times their languages. */
const BRIEF_BYTES = 1_000_000;
const BRIEF_MS = 1000;
/** V8's work that pays off only in the long run: optimising code and patterns, and collecting garbage in steps. */
const INVESTMENTS = ['opt', 'regexp-peephole-optimization', 'incremental-marking'];

/** A brief job is over before V8's investments have paid for themselves, so they wait until the job proves long. */
export async function deferInvestments(documents: readonly Listed[]): Promise<void> {
  if (sum(documents, ({ input, to }) => input.size * to.length) > BRIEF_BYTES) return;
  // A new flag voids the bytecode that Node.js ships for the modules that have yet to load, and most jobs need this one.
  await import('node:https');
  for (const flag of INVESTMENTS) setFlagsFromString(`--no-${flag}`);
  setTimeout(() => {
    for (const flag of INVESTMENTS) setFlagsFromString(`--${flag}`);
  }, BRIEF_MS).unref();
}
