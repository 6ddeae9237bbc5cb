import { mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf } from './errors.ts';

/** As `mkdir -p`. Node.js's own never returns where a parent exists and the system still misses it, as in `/proc`. */
export async function makeFolder(path: string, mode?: number): Promise<void> {
  const make = (): Promise<void> =>
    mkdir(path, mode).catch(async (error: unknown) => {
      // A read-only disk may say so even of a folder that it has.
      const found = await stat(path).catch(() => undefined);
      if (!found?.isDirectory()) throw error;
    });
  try {
    await make();
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || dirname(path) === path) throw error;
    await makeFolder(dirname(path), mode);
    await make();
  }
}
