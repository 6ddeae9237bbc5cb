import type { CallContext } from '../../../core/threads/protocol.ts';
import type { Status } from '../status.ts';
import type { ThreadServices } from '../thread-services.ts';

export interface WorkerContext extends Omit<ThreadServices, 'close'> {
  readonly signal: AbortSignal;
}

/** A function that a `Thread` can run. Its input and its result must survive `structuredClone`. */
export interface WorkerCall<Input, Result> {
  readonly module: string;
  readonly name: string;
  run(input: Input, context: WorkerContext): Promise<Result>;
}

/** `module` is the caller's `import.meta.url`, which must export the call as `name`. */
export function workerCall<Input, Result>(
  module: string,
  name: string,
  run: (input: Input, context: WorkerContext) => Promise<Result>,
): WorkerCall<Input, Result> {
  return { module, name, run };
}

/** The one function of a server's worker thread. A failure comes back as a status, which is what callers are told. */
export type ThreadCalls = {
  run(
    call: { module: string; name: string; input: unknown },
    context: CallContext<never>,
  ): Promise<{ result: unknown } | { status: Status }>;
};
