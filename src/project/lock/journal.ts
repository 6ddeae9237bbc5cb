import { appendFileSync } from 'node:fs';
import { LOCK_VERSION, lockedInput } from './format.ts';
import type { OutputRecord } from './record.ts';

export interface JournalEntry {
  readonly record: OutputRecord;
  /** Its output is known to have been written. Otherwise the run ended just before or just after that. */
  readonly isConfirmed: boolean;
}

/** Notes each output of a run as it is written. A line is an input of a lock file, or the number of one to confirm. */
export class Journal {
  readonly path: string;
  #entries = 0;

  constructor(path: string) {
    this.path = path;
  }

  /** Gives the function that confirms the entry. */
  announce(record: OutputRecord): () => void {
    if (!this.#append(JSON.stringify(lockedInput([record])))) return () => {};
    const number = this.#entries++;
    return () => void this.#append(String(number));
  }

  #append(line: string): boolean {
    try {
      appendFileSync(this.path, `${line}\n`);
      return true;
    } catch {
      // A folder that takes no journal takes no lock file either, and that is reported when it is saved.
      return false;
    }
  }
}

export async function parseJournal(text: string, file: string): Promise<JournalEntry[]> {
  // A crash may have cut the last line short.
  const lines = text.split('\n').slice(0, -1);
  const confirmed = new Set(lines.filter((line) => !line.startsWith('{')).map(Number));
  const inputs = lines.filter((line) => line.startsWith('{')).join(',');
  const records = (await import('./parse.ts')).parseLock(`{"version":${LOCK_VERSION},"inputs":[${inputs}]}`, file);
  return records.map((record, number) => ({ record, isConfirmed: confirmed.has(number) }));
}
