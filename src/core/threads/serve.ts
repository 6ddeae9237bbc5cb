import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { portToParentProcess } from './child-worker.ts';
import { type Calls, type ErrorReviver, errorFrom, type OwnerSide, recordOf, type WorkerSide } from './protocol.ts';
import { transportOver } from './transport.ts';

export interface ServeOptions {
  readonly revive?: ErrorReviver;
  /** Sends the results and events of one turn of the event loop together, which suits many small calls. */
  readonly coalesce?: boolean;
  /** Frees what the thread holds, before it exits. */
  onClose?(): void | Promise<void>;
}

/** Answers a `Thread` from inside its worker. Returns a function that emits events about the thread as a whole. */
export function serveCalls<Event>(calls: Calls<Event>, options: ServeOptions = {}): (event: Event) => void {
  const port = parentPort ?? portToParentProcess();
  const running = new Map<number, AbortController>();

  const functions: WorkerSide = {
    async call(id, name, input) {
      const controller = new AbortController();
      running.set(id, controller);
      try {
        const run = calls[name];
        if (!run) throw new TypeError(`The worker thread has no function named ${name}.`);
        const emit = (event: Event): void => void owner.event(id, event);
        // A signal is costly to make, and a controller makes its own only when asked.
        const context = {
          get signal() {
            return controller.signal;
          },
          emit,
        };
        return { value: await run(input as never, context) };
      } catch (error) {
        return { error: recordOf(error) };
      } finally {
        running.delete(id);
      }
    },
    abort: (id, reason) => running.get(id)?.abort(errorFrom(reason, options.revive)),
    close: () => void Promise.resolve(options.onClose?.()).finally(() => process.exit()),
  };
  const owner = createBirpc<OwnerSide, WorkerSide>(functions, {
    ...transportOver(port, options.coalesce),
    eventNames: ['event'],
  });
  return (event) => void owner.event(undefined, event);
}
