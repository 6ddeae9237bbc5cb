import type { CallContext } from '../../../core/threads/protocol.ts';
import type { Status } from '../status.ts';
import type { Workbench } from '../workbench.ts';

export interface ErrandContext extends Omit<Workbench, 'close'> {
  readonly signal: AbortSignal;
}

/** A function that a `Thread` can run. Its input and its result must survive `structuredClone`. */
export interface Errand<Input, Result> {
  readonly module: string;
  readonly name: string;
  run(input: Input, context: ErrandContext): Promise<Result>;
}

/** `module` is the caller's `import.meta.url`, which must export the errand as `name`. */
export function errand<Input, Result>(
  module: string,
  name: string,
  run: (input: Input, context: ErrandContext) => Promise<Result>,
): Errand<Input, Result> {
  return { module, name, run };
}

/** The one function of a server's worker thread. A failure comes back as a status, which is what callers are told. */
export type ThreadCalls = {
  run(
    call: { module: string; name: string; input: unknown },
    context: CallContext<never>,
  ): Promise<{ result: unknown } | { status: Status }>;
};
