import { useState } from 'preact/hooks';

export interface Action {
  readonly busy: boolean;
  readonly error?: Error;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Something that the user sets off, one at a time. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    const error = await work().then(
      () => undefined,
      (reason: Error) => reason,
    );
    setState({ busy: false, error });
  }
  return { ...state, run };
}
