import { chmodSync, lstatSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { SMALL_FILE_BYTES } from '../formats/kit/input.ts';
import { newDraft } from './drafts.ts';
import type { Staging } from './staged-output.ts';

/** Holds a small file in memory, and stages it in one synchronous step. Any other goes the way that `begin` gives. */
export function beginSmallFile(path: string, begin: () => Promise<Staging>): Staging {
  const held: Uint8Array[] = [];
  let size = 0;
  let staging: Omit<Staging, 'append' | 'end'> | undefined;
  let general: Staging | undefined;

  async function handOver(): Promise<Staging> {
    general ??= await begin();
    staging = general;
    for (const chunk of held.splice(0)) await general.append(chunk);
    return general;
  }

  return {
    async append(chunk) {
      held.push(chunk);
      size += chunk.length;
      if (size > SMALL_FILE_BYTES) await handOver();
    },
    async end() {
      staging ??= await stageBeside(path, Buffer.concat(held));
      if (general || !staging) await (await handOver()).end();
      held.length = 0;
    },
    publish: async () => staging?.publish(),
    abandon: async () => staging?.abandon(),
  };
}

/** Undefined unless the path is a plain file, or a free name in a folder that exists. */
async function stageBeside(path: string, bytes: Uint8Array): Promise<Omit<Staging, 'append' | 'end'> | undefined> {
  const draft = await newDraft(dirname(path));
  const abandon = async (): Promise<void> => rmSync(draft, { force: true });
  try {
    const old = lstatSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return undefined;
    const mode = old && old.mode & 0o777;
    writeFileSync(draft, bytes, { flag: 'wx', mode });
    if (mode !== undefined) chmodSync(draft, mode);
    return { publish: async () => renameSync(draft, path), abandon };
  } catch {
    // The general way makes folders, does without modes, and explains whatever else is wrong.
    await abandon().catch(() => undefined);
    return undefined;
  }
}
