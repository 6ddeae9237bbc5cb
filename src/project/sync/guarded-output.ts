import type { Output } from '../../engine/types.ts';
import { FileFingerprint } from '../lock/fingerprint.ts';
import type { Storage } from '../storage.ts';
import { outputSavedMeanwhile } from './refusals.ts';

export interface CommitHooks {
  /** Called with the fingerprint of the new file, just before it replaces the old one. */
  before(written: string): void;
  after(): Promise<void>;
}

/** Outputs that are not written over a file which somebody has saved since the run looked at it. */
export class GuardedOutputs {
  readonly #storage: Storage;
  /** By path. Undefined stands for no file. */
  readonly #versions = new Map<string, string | undefined>();

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  /** Notes what is at a path, before that is read. */
  expect(path: string, version: string | undefined): void {
    if (!this.#versions.has(path)) this.#versions.set(path, version);
  }

  /** `isShared` tells that another language will be written to the same path. */
  open(path: string, isShared: boolean, hooks?: CommitHooks): Output {
    const output = this.#storage.output(path);
    const fingerprint = hooks && new FileFingerprint();
    const versionNow = async (): Promise<string | undefined> => (await this.#storage.find(path))?.version;
    return {
      ...output,
      write(chunk) {
        fingerprint?.add(chunk);
        return output.write(chunk);
      },
      commit: async () => {
        await output.end?.();
        if ((await versionNow()) !== this.#versions.get(path)) throw outputSavedMeanwhile(path);
        hooks?.before(fingerprint?.finish() ?? '');
        await output.commit();
        await hooks?.after();
        if (isShared) this.#versions.set(path, await versionNow());
      },
    };
  }
}
