import { sleep } from '../../../core/async.ts';

/** How often a task reports its counts and looks for a cancellation. */
const PULSE_MS = 400;

/** Runs `work`, and meanwhile `pulse` at intervals, one at a time. A pulse that fails waits for the next. */
export async function withPulse<Result>(pulse: () => Promise<unknown>, work: () => Promise<Result>): Promise<Result> {
  const done = new AbortController();
  const pulsing = (async () => {
    while (!done.signal.aborted)
      await sleep(PULSE_MS, done.signal)
        .then(pulse)
        .catch(() => undefined);
  })();
  try {
    return await work();
  } finally {
    done.abort();
    await pulsing;
  }
}
