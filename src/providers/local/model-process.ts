import pLimit from 'p-limit';
import { Thread } from '../../core/threads/thread.ts';
import { ModelError } from './model-error.ts';
import type { ModelFacts } from './model-files.ts';
import type { Translation } from './translate.ts';
import type { ModelCalls, TranslateCall } from './worker.ts';

/** A server that has nothing to translate gives its models' memory back. */
const IDLE_MS = 10 * 60_000;

const ENVIRONMENT = {
  // Without this, the native build of ONNX Runtime reports its use to Microsoft.
  ORT_DISABLE_TELEMETRY: '1',
};

/** The child process in which models are converted and run. It starts with the first call. */
export class ModelProcess {
  readonly #thread = new Thread<ModelCalls>(new URL('./worker.js', import.meta.url), {
    // The host's flags, such as an inspector's port, are not meant for this process.
    process: { ...process.env, NODE_OPTIONS: undefined, ...ENVIRONMENT },
    revive: ({ name, message }) => (name === 'ModelError' ? new ModelError(message) : undefined),
  });
  readonly #oneAtATime = pLimit(1);
  #idleTimer: NodeJS.Timeout | undefined;

  convert(from: string, to: string): Promise<ModelFacts> {
    return this.#inTurn(() => this.#thread.call('convert', { from, to }));
  }

  translate(call: TranslateCall, signal: AbortSignal): Promise<Translation[]> {
    return this.#inTurn(() => this.#thread.call('translate', call, { signal }));
  }

  /** The process holds nothing that has to be saved. */
  close(): Promise<void> {
    clearTimeout(this.#idleTimer);
    return this.#thread.terminate();
  }

  #inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    return this.#oneAtATime(() => {
      clearTimeout(this.#idleTimer);
      return call().finally(() => {
        this.#idleTimer = setTimeout(() => this.close(), IDLE_MS).unref();
      });
    });
  }
}
