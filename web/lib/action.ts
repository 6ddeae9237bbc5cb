import { useState } from 'preact/hooks';

export interface Action {
  readonly busy: boolean;
  /** Of the last work that failed, until more is started. */
  readonly error?: Error;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Work that the user sets off. Several pieces may run at once, as two downloads do. */
export function useAction(): Action {
  const [running, setRunning] = useState(0);
  const [error, setError] = useState<Error>();
  async function run(work: () => Promise<unknown>): Promise<void> {
    setError(undefined);
    setRunning((count) => count + 1);
    await work().catch(setError);
    setRunning((count) => count - 1);
  }
  return { busy: running > 0, error, run };
}
