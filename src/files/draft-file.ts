import { open, unlink } from 'node:fs/promises';
import { newDraft } from './drafts.ts';
import { ifPresent } from './file-errors.ts';
import type { Staging } from './staged-output.ts';

export interface DraftOptions {
  /** On the disk of the file's final place, if it is to be renamed there. */
  readonly folder: string;
  readonly mode?: number;
  /** Waits for the disk, so that a power cut cannot leave a published file empty. */
  readonly durable?: boolean;
  publish(draft: string): Promise<void>;
}

/** Stages a file on disk. */
export async function beginDraftFile({ folder, mode, durable, publish }: DraftOptions): Promise<Staging> {
  const draft = await newDraft(folder);
  const file = await open(draft, 'wx', mode);
  return {
    append: (chunk) => file.appendFile(chunk),
    async end() {
      // `open` applied the umask. Some file systems have no modes.
      if (mode !== undefined) await file.chmod(mode).catch(() => undefined);
      if (durable) await file.datasync();
      await file.close();
    },
    async publish() {
      await publish(draft);
      await ifPresent(unlink(draft));
    },
    abandon: () => file.close().finally(() => ifPresent(unlink(draft))),
  };
}
