import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { destination, pino } from 'pino';
import { UsageError } from '../core/errors.ts';
import type { TranslatorOptions } from '../engine/types.ts';
import { type Limits, limitsWith } from './jobs/limits.ts';
import type { RuntimeOptions } from './jobs/runtime.ts';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** A certificate and its private key, in PEM. */
export interface Tls {
  readonly cert: Buffer;
  readonly key: Buffer;
}

/** What a server and a worker both take. */
export interface WorkOptions {
  /** As for `createTranslator`. The work runs on other threads, so it must be plain data: providers go by name. */
  readonly translator?: Omit<TranslatorOptions, 'store' | 'formats'>;
  /** A folder whose subfolders are served as the buckets of `gs://` and `s3://`. Default: the clouds' own. */
  readonly buckets?: string;
  /** The limits that are to differ from their defaults. */
  readonly limits?: Partial<Limits>;
  /** The log is JSON lines on standard output. Default: `silent`. */
  readonly logLevel?: LogLevel;
}

export interface ServerOptions extends WorkOptions {
  /** Default: `127.0.0.1`. Any address but loopback needs a key. */
  readonly host?: string;
  /** Default: 8080. 0 takes any free port. */
  readonly port?: number;
  /** Default: no gRPC. */
  readonly grpcPort?: number;
  /** Turns TLS on for both ports. */
  readonly tls?: Tls;
  /** The operator's key, of at least 16 characters. */
  readonly apiKey?: string;
  /** Further models that callers may pick, each as `PROVIDER` or `NAME=CHAIN`. */
  readonly offer?: readonly string[];
  /** False accepts batches and leaves them to workers. */
  readonly work?: boolean;
}

// A write for each line would cost more than a remembered translation does. A reader that stalls loses lines.
const LOG_BUFFER = { sync: false, minLength: 8192, periodicFlush: 200, maxLength: 2 ** 24 };

/** Checks the options, and fills in their defaults. */
export function runtimeOptions({ translator = {}, buckets, limits, logLevel = 'silent' }: WorkOptions): RuntimeOptions {
  checkTranslator(translator);
  if (buckets && !statSync(buckets, { throwIfNoEntry: false })?.isDirectory()) {
    const hint = { option: 'buckets', text: 'Make it, with one folder in it for each bucket, or change {option}.' };
    throw new UsageError(`"${buckets}" is no folder, so it cannot hold buckets.`, { hint });
  }
  if (!LOG_LEVELS.includes(logLevel)) {
    const hint = { option: 'logLevel', text: `Set {option} to one of: ${LOG_LEVELS.join(', ')}.` };
    throw new UsageError(`There is no log level "${logLevel}".`, { hint });
  }
  return {
    translator,
    buckets: buckets ? resolve(buckets) : undefined,
    limits: limitsWith(limits),
    log: logLevel === 'silent' ? pino({ enabled: false }) : pino({ level: logLevel }, destination(LOG_BUFFER)),
  };
}

function checkTranslator(translator: TranslatorOptions): void {
  if (translator.memory === false) {
    const hint = { option: 'memory: false', text: 'Leave out {option}.' };
    throw new UsageError('A server needs its translation memory, which is how its jobs resume.', { hint });
  }
  try {
    structuredClone(translator);
  } catch (error) {
    const cause = 'A server translates on other threads, to which a provider, a format or a store cannot be passed.';
    throw new UsageError(`${cause} Give built-in providers by name.`, { cause: error });
  }
}
