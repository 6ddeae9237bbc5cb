import { useEffect, useState } from 'preact/hooks';

export interface Loading<Value> {
  /** The last that was loaded, which stays while the next is on its way. */
  readonly value?: Value;
  readonly error?: Error;
  readonly busy: boolean;
  reload(): void;
}

interface LoadOptions<Value> {
  /** Waits this long first, so that typing does not load on every key. */
  readonly delayMs?: number;
  /** Loads again while this holds. */
  readonly pollWhile?: (value: Value) => boolean;
}

const POLL_MS = 600;

/** Loads whenever `key` changes. */
export function useLoad<Value>(
  key: string,
  load: (signal: AbortSignal) => Promise<Value>,
  { delayMs = 0, pollWhile }: LoadOptions<Value> = {},
): Loading<Value> {
  const [round, setRound] = useState(0);
  const [state, setState] = useState<{ of?: string; value?: Value; error?: Error }>({});
  const wanted = `${round} ${key}`;
  useEffect(() => {
    const stop = new AbortController();
    let polling = false;
    let timer = setTimeout(async function run() {
      try {
        const value = await load(stop.signal);
        polling = pollWhile?.(value) ?? false;
        if (!stop.signal.aborted) setState({ of: wanted, value });
      } catch (error) {
        if (!stop.signal.aborted)
          setState(({ value }) => ({ of: wanted, error: error as Error, value: polling ? value : undefined }));
      }
      if (polling && !stop.signal.aborted) timer = setTimeout(run, POLL_MS);
    }, delayMs);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [wanted]);
  const busy = state.of !== wanted;
  return {
    value: state.value,
    error: busy ? undefined : state.error,
    busy,
    reload: () => setRound((last) => last + 1),
  };
}
