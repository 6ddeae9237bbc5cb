import { createHash } from 'node:crypto';
import { beginForcedJob, endForcedJob, forcedJobStart } from '../../store/forced-jobs.ts';
import type { Store } from '../../store/store.ts';
import type { Source } from '../sources/source.ts';

/** A job that buys everything again. If it is stopped, the same job goes on from there, and keeps what it has bought. */
export interface ForcedJob {
  /** Machine translations from this time on are its own. */
  readonly startedAt: number;
  readonly isResumed: boolean;
  /** Call it when the job has run to its end. The same job will then buy everything again. */
  end(): Promise<void>;
}

export async function openForcedJob(
  { db }: Store,
  project: string,
  sources: readonly Source[],
  isDryRun: boolean,
): Promise<ForcedJob> {
  const hash = createHash('sha256').update(project);
  for (const { name, text, from, to, size } of sources) hash.update(JSON.stringify([name, text?.raw, from, to, size]));
  const key = hash.digest('base64url');
  const earlier = await forcedJobStart(db, key);
  const startedAt = earlier ?? Date.now() + 1;
  if (!isDryRun) await beginForcedJob(db, key, startedAt);
  return {
    startedAt,
    isResumed: earlier !== undefined,
    end: async () => (isDryRun ? undefined : endForcedJob(db, key)),
  };
}
