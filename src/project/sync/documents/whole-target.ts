import type { OutputContents } from '../../lock/record.ts';
import type { Target, TargetUpdate } from '../update.ts';

/** An output that is not looked into: it is up to date as a whole, or is translated as a whole. */
export class WholeTarget implements TargetUpdate {
  readonly target: Target;
  readonly #upToDate: OutputContents | undefined;

  /** `upToDate` is what the lock file is to say of an output that stays. */
  constructor(target: Target, upToDate?: OutputContents) {
    this.target = target;
    this.#upToDate = upToDate;
  }

  isOutdated = (): boolean => this.#upToDate === undefined;
  contents = (): OutputContents => this.#upToDate ?? {};
  texts = (): [] => [];
  displaced = (): [] => [];
  faults = (): [] => [];
  redo(): void {}
  creditMachine(): void {}
}
