import type { OptionValues } from 'commander';
import { parseLimits } from '../server/jobs/limits.ts';
import type { WorkOptions } from '../server/options.ts';
import { loadSettings } from './settings.ts';

export async function workOptions(flags: OptionValues): Promise<WorkOptions> {
  const { translator } = await loadSettings(flags);
  const limits = parseLimits([process.env.WORDFERRY_LIMITS ?? '', ...(flags.limit ?? [])]);
  return { translator, buckets: flags.buckets, limits, logLevel: flags.logLevel };
}

/** Resolves at the first SIGINT or SIGTERM. A second one ends the process at once. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
