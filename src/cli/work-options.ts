import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { OptionValues } from 'commander';
import { destination, pino } from 'pino';
import { UsageError } from '../core/errors.ts';
import { parseLimits } from '../server/jobs/limits.ts';
import type { RuntimeOptions } from '../server/jobs/runtime.ts';
import { loadSettings } from './settings.ts';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

// A write for each line would cost more than a remembered translation does. A reader that stalls loses lines.
const LOG_BUFFER = { sync: false, minLength: 8192, periodicFlush: 200, maxLength: 2 ** 24 };

/** The log is JSON lines on standard output. */
export async function workOptions(flags: OptionValues): Promise<RuntimeOptions> {
  const { translator } = await loadSettings(flags);
  if (translator.memory === false) {
    throw new UsageError(
      'A server needs its memory, which is how its jobs resume. Leave out --no-memory, or "memory: false".',
    );
  }
  if (flags.buckets && !statSync(flags.buckets, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(
      `--buckets is "${flags.buckets}", which is no folder. Make it, with one folder in it for each bucket.`,
    );
  }
  if (!LOG_LEVELS.includes(flags.logLevel)) {
    throw new UsageError(`--log-level is "${flags.logLevel}". Use one of: ${LOG_LEVELS.join(', ')}.`);
  }
  return {
    translator,
    buckets: flags.buckets ? resolve(flags.buckets) : undefined,
    limits: parseLimits([process.env.WORDFERRY_LIMITS ?? '', ...(flags.limit ?? [])]),
    log: pino({ level: flags.logLevel }, destination(LOG_BUFFER)),
  };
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
