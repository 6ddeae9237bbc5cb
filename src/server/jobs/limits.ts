import { UsageError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { overLimit } from './status.ts';

const MEGABYTE = 2 ** 20;

/** Google's own, where it documents one. An operator can change each. */
const DEFAULT_LIMITS = {
  bodyBytes: 32 * MEGABYTE,
  /** Of all the bodies that are still arriving. */
  arrivingBytes: 128 * MEGABYTE,
  /** Each takes far more memory than its few bytes in the body. */
  bodyValues: 250_000,
  requestCharacters: 100_000,
  requestTexts: 1024,
  /** Requests that wait for a translation. More are turned away. */
  waitingRequests: 2000,
  documentBytes: 20 * MEGABYTE,
  batchTargets: 10,
  batchFiles: 100,
  batchCharacters: 100_000_000,
  batchBytes: 1024 * MEGABYTE,
  batchOfficeBytes: 100 * MEGABYTE,
  /** Characters times languages in one task of a batch. */
  taskCharacters: 1_000_000,
  /** Tasks that one process works on at a time. */
  tasks: 4,
  /** How long a silent worker keeps its tasks. */
  leaseSeconds: 20,
  /** Of one file that the web page sends, and of all that a project keeps there. */
  uploadBytes: 100 * MEGABYTE,
  storedBytes: 10_240 * MEGABYTE,
  glossaries: 10_000,
  datasetSentences: 30_000,
  retentionDays: 30,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

/** A limit's name in the docs and in settings, such as `batch-files`. */
function documentedName(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function howToRaise(name: keyof Limits): string {
  return `The server's operator can raise the limit named ${documentedName(name)}.`;
}

/** Refuses an `amount` past a limit. `describe` is given it as a figure, and says what has so much. */
export function checkLimit(
  limits: Limits,
  name: keyof Limits,
  amount: number,
  describe: (amount: string) => string,
  wayOut: string,
): void {
  if (amount <= limits[name]) return;
  const cause = `${describe(formatCount(amount))}, and the limit is ${formatCount(limits[name])}.`;
  throw overLimit(`${cause} ${wayOut} ${howToRaise(name)}`);
}

/** The default limits, with some changed. */
export function limitsWith(changes: Partial<Limits> = {}): Limits {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return parseLimits(given.map(([name, value]) => `${documentedName(name)}=${value}`));
}

/** Reads `batch-files=500` and the like. */
export function parseLimits(settings: readonly string[]): Limits {
  const names = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];
  const limits = { ...DEFAULT_LIMITS };
  for (const setting of settings.flatMap((list) => list.split(',')).filter((part) => part.trim())) {
    const [, flag, digits = ''] = /^\s*([\w-]+)\s*=\s*(\d[\d_]*)\s*$/.exec(setting) ?? [];
    const name = names.find((candidate) => documentedName(candidate) === flag);
    const value = Number(digits.replaceAll('_', ''));
    if (!name || value < 1 || !Number.isSafeInteger(value)) {
      const known = names.map(documentedName).join(', ');
      throw new UsageError(`"${setting}" is not a limit. Write NAME=N, with N at least 1 and NAME one of: ${known}.`);
    }
    limits[name] = value;
  }
  return limits;
}
