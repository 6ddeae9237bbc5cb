// The program of a worker thread.
import { constants, getPriority, setPriority } from 'node:os';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { cached } from '../../../core/collections.ts';
import { StatusError, statusOf } from '../status.ts';
import { openWorkbench } from '../workbench.ts';
import type { Errand, FromThread, ToThread } from './errand.ts';
import type { ThreadData } from './thread.ts';

/** Enough to let requests go first, and not so much that other programs could starve a batch. */
const NICENESS = 5;

const { options, background } = workerData as ThreadData;
const port = parentPort as MessagePort;
const post = (message: FromThread): void => port.postMessage(message);

// Only on Linux does each thread have a priority of its own.
if (background && process.platform === 'linux') {
  try {
    setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it, and the work can do without.
  }
}

const workbench = await openWorkbench(options, (usage) => post({ kind: 'usage', usage }));
const modules = new Map<string, Promise<Record<string, Errand<unknown, unknown>>>>();
const running = new Map<number, AbortController>();

async function run({ id, module, name, input }: Extract<ToThread, { kind: 'run' }>): Promise<void> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const errand = (await cached(modules, module, () => import(module)))[name];
    if (!errand) throw new TypeError(`${module} does not export ${name}.`);
    post({ kind: 'done', id, result: await errand.run(input, { ...workbench, signal: controller.signal }) });
  } catch (error) {
    post({ kind: 'failed', id, status: statusOf(error) });
  } finally {
    running.delete(id);
  }
}

port.on('message', (message: ToThread) => {
  if (message.kind === 'run') void run(message);
  else if (message.kind === 'abort') running.get(message.id)?.abort(StatusError.from(message.status));
  else void workbench.close().finally(() => process.exit());
});
