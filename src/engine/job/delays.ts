import type { Diagnostic } from '../../core/diagnostics.ts';
import type { Delay } from '../types.ts';

/** A shorter delay is not worth a word. A longer one is reported again this often. */
const NOTICE_MS = 5000;

/** Keeps track of what a job is waiting for. */
export class Delays {
  readonly #onChange: (delay: Delay | undefined) => void;
  readonly #delays = new Map<string, Delay>();
  #timer: NodeJS.Timeout | undefined;
  #reported = false;
  #hasEnded = false;

  constructor(onChange: (delay: Delay | undefined) => void) {
    this.#onChange = onChange;
  }

  /** `subject` names what it waits for, such as a provider. With no cause, that wait is over. */
  set(subject: string, cause: Diagnostic | undefined): void {
    if (this.#hasEnded) return;
    if (cause) {
      const since = this.#delays.get(subject)?.since ?? Date.now();
      this.#delays.set(subject, { code: cause.code, message: cause.message, since });
      this.#timer ??= setInterval(() => this.#report(), NOTICE_MS).unref();
    } else if (this.#delays.delete(subject)) {
      if (this.#reported) this.#report();
      if (this.#delays.size === 0) this.#stopTimer();
    }
  }

  end(): void {
    this.#hasEnded = true;
    this.#stopTimer();
  }

  #stopTimer(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #report(): void {
    const [oldest] = this.#delays.values();
    this.#reported = oldest !== undefined;
    this.#onChange(oldest);
  }
}
