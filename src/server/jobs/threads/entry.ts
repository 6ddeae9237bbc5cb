// The program of a worker thread.
import { constants, getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import { cached } from '../../../core/collections.ts';
import { serveCalls } from '../../../core/threads/serve.ts';
import { type Status, StatusError, statusOf } from '../status.ts';
import { openThreadServices } from '../thread-services.ts';
import type { ThreadData } from './call-thread.ts';
import type { ThreadCalls, WorkerCall } from './worker-call.ts';

/** Enough to let requests go first, and not so much that other programs could starve a batch. */
const NICENESS = 5;

const { options, background } = workerData as ThreadData;

// Only on Linux does each thread have a priority of its own.
if (background && process.platform === 'linux') {
  try {
    setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it, and the work can do without.
  }
}

const services = await openThreadServices(options);
const modules = new Map<string, Promise<Record<string, WorkerCall<unknown, unknown>>>>();

const calls: ThreadCalls = {
  async run({ module, name, input }, call) {
    try {
      const workerCall = (await cached(modules, module, () => import(module)))[name];
      if (!workerCall) throw new TypeError(`${module} does not export ${name}.`);
      const context = {
        ...services,
        get signal() {
          return call.signal;
        },
      };
      return { result: await workerCall.run(input, context) };
    } catch (error) {
      return { status: statusOf(error) };
    }
  },
};

serveCalls(calls, {
  coalesce: true,
  revive: ({ fields }) => (fields.status ? StatusError.from(fields.status as Status) : undefined),
  onClose: () => services.close(),
});
