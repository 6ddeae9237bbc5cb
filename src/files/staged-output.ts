import type { Output } from '../engine/types.ts';

/** A file on its way to its place. Its methods are called one at a time. */
export interface Staging {
  append(chunk: Uint8Array): Promise<void>;
  end(): Promise<void>;
  publish(): Promise<void>;
  abandon(): Promise<void>;
}

/**
 * Makes a staging all or nothing. Calls run in order, the first failure throws away what was written, and every later
 * call repeats that failure, so a file with a hole in it can never be committed.
 */
export function stagedOutput(
  name: string,
  begin: () => Promise<Staging>,
  explain: (error: unknown) => unknown,
): Output {
  let staging: Staging | undefined;
  let state: 'open' | 'ended' | 'committed' | 'discarded' = 'open';
  let queue = Promise.resolve();

  async function abandon(): Promise<void> {
    if (state === 'committed' || state === 'discarded') return;
    state = 'discarded';
    // The failure that led here matters more than one in cleaning up.
    await staging?.abandon().catch(() => undefined);
  }

  function inTurn(step: (staging: Staging) => Promise<void>): Promise<void> {
    queue = queue.then(async () => {
      if (state === 'discarded') throw new Error(`${name} was used after it was discarded.`);
      try {
        staging ??= await begin();
        await step(staging);
      } catch (error) {
        await abandon();
        throw explain(error);
      }
    });
    return queue;
  }

  async function end(begun: Staging): Promise<void> {
    if (state !== 'open') return;
    await begun.end();
    state = 'ended';
  }

  return {
    name,
    write: (chunk) =>
      inTurn(async (begun) => {
        if (state !== 'open') throw new Error(`${name} was written to after its end.`);
        await begun.append(chunk);
      }),
    end: () => inTurn(end),
    commit: () =>
      inTurn(async (begun) => {
        await end(begun);
        if (state === 'ended') await begun.publish();
        state = 'committed';
      }),
    discard() {
      queue = queue.then(abandon, abandon);
      return queue;
    },
  };
}
